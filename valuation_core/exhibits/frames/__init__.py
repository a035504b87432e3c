"""A pandas DataFrame, Series or Styler as one of the report's tables."""
