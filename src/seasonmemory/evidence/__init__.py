"""Is a fit more than chance? Tests, intervals and comparisons, as data."""
