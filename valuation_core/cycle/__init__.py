"""The yearly cycle: check the inputs, issue the results, roll to next year, and compare."""
