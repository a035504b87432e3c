"""The figures and facts, by subject. Every module here is read."""
