"""A blossom search with capacities, which mends what rounding leaves on the odd cycles."""
