"""Every figure. The only package that imports matplotlib."""
