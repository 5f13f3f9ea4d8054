"""How numbers, lists, units and cell addresses are put into text. It knows nothing of energy systems."""
