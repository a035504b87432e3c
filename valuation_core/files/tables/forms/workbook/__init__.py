"""Workbooks, read as a person sees them.

One library gives the values in every format, but it reads an error as a blank, and knows nothing
of formulas or number formats. `xlsx`, `xlsb`, `xls` and `ods` each survey a sheet for those.
"""
