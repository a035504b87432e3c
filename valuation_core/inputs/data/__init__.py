"""The census and the other tables that valuation.yaml names."""
