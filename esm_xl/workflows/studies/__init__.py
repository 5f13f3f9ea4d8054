"""Many runs of one workbook: the machinery, and a module for each kind of study."""
