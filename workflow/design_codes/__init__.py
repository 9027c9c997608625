"""Design codes: the form of their files, and the reader."""
