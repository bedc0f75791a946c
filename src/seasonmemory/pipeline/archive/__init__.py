"""A study in one zip file, and checking it by a rerun. docs/archive.md describes the format."""
