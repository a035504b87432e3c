"""How an exhibit shows itself in a notebook."""


class Displayed:
    """Base of everything that a notebook cell can show."""
