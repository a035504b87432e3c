"""Why the surplus moved between two valuations."""
