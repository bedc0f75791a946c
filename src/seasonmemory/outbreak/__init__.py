"""Models of what happens within one season."""
