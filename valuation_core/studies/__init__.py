"""Questions answered by running the model more than once."""
