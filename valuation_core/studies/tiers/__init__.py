"""Tiers that are valued separately, and reported together."""
