"""Attachments in three dimensions, reduced to loads on a plane section."""
