"""Checks that span blocks of params: names that must exist and rules that need each other."""
