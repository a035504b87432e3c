"""Every exhibit that a notebook can show."""

__all__: list[str] = []
