"""What the Markdown parser is taught beyond CommonMark, and what it refuses."""
