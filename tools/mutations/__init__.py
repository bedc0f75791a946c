"""Measures the share of small faults that the tests catch. docs/mutations.md gives the method."""
