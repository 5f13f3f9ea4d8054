"""Workbooks and CSV files: the template, results, explanations and studies."""
