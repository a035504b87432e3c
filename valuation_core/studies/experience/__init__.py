"""The experience study: what the contracts did, against what each year's valuation assumed."""
