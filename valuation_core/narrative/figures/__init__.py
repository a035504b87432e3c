"""Named figures and facts: all that a sentence may quote, and all that a paragraph may depend on.

Each module of `subjects` defines those of one subject. A released name is never removed.
"""
