"""The end of an outbreak."""
