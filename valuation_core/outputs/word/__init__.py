"""The Word copy, for review."""
