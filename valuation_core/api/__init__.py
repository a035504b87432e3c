"""What notebooks and programs are given: `load`, and the valuation that it returns."""
