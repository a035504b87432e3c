"""Draws exhibits: tables and headlines as HTML, charts as SVG or PNG."""
