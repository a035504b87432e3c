"""The schemas of plan.yaml and valuation.yaml, block by block."""
