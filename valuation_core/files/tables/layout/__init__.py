"""Which columns of a grid are ours, and which of its rows are data."""
