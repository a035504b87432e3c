"""How the results move when events or assumptions differ."""
