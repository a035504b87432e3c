"""Tables, charts and number formats."""
