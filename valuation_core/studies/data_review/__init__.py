"""Tests of the data for sense and consistency."""
