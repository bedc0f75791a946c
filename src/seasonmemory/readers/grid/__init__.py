"""Reading any table that no publisher's layout describes."""
