"""The peer's side of the contracts benchmark."""
