"""The typed classes through which the stages meet. Nothing is imported here, so that the solver starts quickly."""
