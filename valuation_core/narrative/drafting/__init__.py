"""Drafts: a section's own copy of the standard wording, and the one merge that keeps it true."""
