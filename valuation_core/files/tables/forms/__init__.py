"""Each form of file becomes a grid of text. `opening` tells the forms apart."""
