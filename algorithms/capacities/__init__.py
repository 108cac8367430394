"""Several partners for a vertex: the optimum under capacities and minimums, with its proof."""
