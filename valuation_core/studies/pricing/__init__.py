"""Prices of new contracts, from the valuation's own projection."""
