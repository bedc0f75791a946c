"""Models that need no surveillance data. `catalogue.py` lists them."""
