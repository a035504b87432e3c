"""The report's words: its sections, their Markdown and the figures in them."""
