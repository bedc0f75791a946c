"""Fetching published files."""
