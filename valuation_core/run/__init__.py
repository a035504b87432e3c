"""Runs the sections in a private kernel, with papermill."""
