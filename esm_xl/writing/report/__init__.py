"""The result workbook, and the workbook that explains a model with no solution."""
