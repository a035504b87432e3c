"""The one reader of YAML, and edits that keep its comments."""
