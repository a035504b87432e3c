"""A review of another actuary's assumptions, prices and results."""
