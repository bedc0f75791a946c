"""The results that the library returns, as they show and draw themselves in a notebook."""
