"""Least-cost energy system planning, from a workbook to a workbook."""
