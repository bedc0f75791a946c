"""Discrete and continuous SIRS models."""
