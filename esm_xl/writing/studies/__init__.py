"""The workbooks of comparisons and sweeps."""
