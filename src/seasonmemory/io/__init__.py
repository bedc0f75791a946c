"""Files in and out: whole-or-absent writes, encodings, and the schema of each result table."""
