"""From published files to raw records."""
