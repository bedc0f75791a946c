"""The study's settings, as validated models."""
