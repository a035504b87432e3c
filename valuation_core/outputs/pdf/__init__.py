"""The printed pages, their tags and the checks on them."""
