"""What every layer uses: sizes, weeks, places, diseases, text and errors."""
