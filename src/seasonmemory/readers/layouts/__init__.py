"""A module for each publisher."""
