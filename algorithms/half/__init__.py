"""The algorithms that guarantee half of the optimum."""
