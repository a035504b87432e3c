"""Actuarial valuation of prepaid college tuition plans."""
