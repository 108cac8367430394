"""Our own solvers: the optimum, or a proven share of it, by any means."""
