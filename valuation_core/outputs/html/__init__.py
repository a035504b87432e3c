"""The report as HTML, from which the PDF and the Word copy are made."""
