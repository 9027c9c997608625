"""The joints, a file for each family. Each is a record of dimensions in mm and degrees."""
