"""From raw records to one validated long table, and the series that an analysis picks from it."""
