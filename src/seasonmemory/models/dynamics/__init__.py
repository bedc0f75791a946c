"""Long-run behaviour of memory models given by their coefficients."""
