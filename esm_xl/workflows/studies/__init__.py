"""Many runs of one workbook: scenarios compared, and sweeps."""
