"""Thresholds of the pricing loop. `python -m benchmarks pricing` shows their effect."""

# A matrix or points are listed, and solved as any graph, up to this many edges. Below it, the
# passes of pricing cost more than the edges that they spare.
ALWAYS_LISTED_EDGES = 2000
# So is a matrix with few edges for each vertex, in few of its entries: a core would hold most of
# them anyway, and each pass would read all the empty entries.
LISTED_EDGES_PER_VERTEX = 16
LISTED_SHARE = 0.1
