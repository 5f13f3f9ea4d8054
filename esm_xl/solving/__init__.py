"""Solvers, run in a process of their own. Nothing is imported here, so that the process starts quickly."""
