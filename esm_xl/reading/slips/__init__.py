"""Cells that a table's layout would skip or misread. Each is clearly the user's own, or is reported here."""
