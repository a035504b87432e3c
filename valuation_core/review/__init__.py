"""Reviewing a report's words: redlines between reports, and a reviewer's marks in Word."""
