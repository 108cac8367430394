"""`exact` with capacities, against minimum-cost flow and against itself."""
