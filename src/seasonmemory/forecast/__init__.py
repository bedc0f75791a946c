"""Forecasts of the next seasons, and their track record."""
