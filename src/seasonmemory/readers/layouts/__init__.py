"""A module for each publisher's layout."""
