"""An author's own matplotlib figures: their style, their drawing and their data."""
