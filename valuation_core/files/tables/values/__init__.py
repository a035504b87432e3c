"""Cells of text become typed values, and are checked against their totals."""
