"""Reading any table. A publisher's layout gives this reader its settings, unless it has a reader of its own."""
