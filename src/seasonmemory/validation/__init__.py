"""Is a fit more than chance?"""
