"""From counts to relative season sizes."""
