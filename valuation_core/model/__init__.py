"""The actuarial mathematics: pure NumPy, no files."""
