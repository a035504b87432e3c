"""Bytes to text, YAML values and table cells, each with its place. Knows nothing of plans."""
