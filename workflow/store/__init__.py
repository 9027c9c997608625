"""Files that survive a crash, and the content-addressed store of solutions."""
