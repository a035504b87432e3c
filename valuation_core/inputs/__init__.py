"""Files become typed, frozen objects."""
