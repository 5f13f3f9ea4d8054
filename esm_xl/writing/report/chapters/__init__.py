"""The chapters of the report. Each function gives a chapter's parts, in the order in which they are printed."""
