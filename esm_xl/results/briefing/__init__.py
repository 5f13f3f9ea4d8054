"""The figures and the findings of the report that a decision maker reads, from the audited tables."""
