"""Notebooks become a report: assemble, execute, render, check, record."""
