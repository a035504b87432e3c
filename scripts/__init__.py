"""Scripts that write the examples and the generated pages of the manual."""
