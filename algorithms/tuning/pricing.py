"""Thresholds of the pricing loop and of its sources of edges.

The names in brackets are the benchmarks that show their effect. `python -m benchmarks.pricing NAME`
or `python -m benchmarks.assignment NAME` runs one.
"""

# A matrix or points are listed, and solved as any graph, up to this many edges. Below it, the
# passes of pricing cost more than the edges that they spare.
ALWAYS_LISTED_EDGES = 2000
# So is a matrix with few edges for each vertex, in few of its entries: a core would hold most of
# them anyway, and each pass would read all the empty entries.
LISTED_EDGES_PER_VERTEX = 16
LISTED_SHARE = 0.1
# Up to this many edges are listed to name the vertices that prevent a perfect matching. Beyond
# it, the error gives only the counts, and spares the memory of a list.
MOST_EDGES_TO_EXPLAIN = 20_000_000

# The edges that a vertex names for the first core, and in a round. More make each solve of the
# core dearer, and fewer make more passes. A pass through a tree is cheap. [matrices, points]
FIRST_EDGES = 8
LATER_EDGES = 8
LATER_EDGES_BY_TREE = 2
# Covered edges are named too, if their slack is below this quantile of the slack in the core, or
# below a share of that in a tree. It is the same trade. [parquet, points]
NEAR_MISS_QUANTILE = 0.6
NEAR_MISS_SHARE_BY_TREE = 0.2
# The later edges double after a round that leaves more than half of the failing vertices, if those
# are still this share of all. For fewer, a longer list at every vertex is a waste. [clusters]
STALLED_SHARE = 0.05
# Of two sides, one this many times as long as the other names no edges. Most of it stays
# unmatched, so its edges would only swell the core. [matrices: scores]
LOPSIDED_RATIO = 1.5

# The core's budget is spent when its duals fail at this share of the matched vertices, or for this
# many rounds. A larger budget delays the route that takes over, and a smaller one pays for that
# route where one more round would have done. [matrices: distances and dot products]
BUDGET_FAILING_SHARE = 0.3
BUDGET_ROUNDS = 5
# Estimated duals rank a vertex's edges only roughly, so it names this many times the first edges.
ESTIMATE_EDGES_FACTOR = 3

# A tree is used from 2**(dimensions + this) points. With fewer, every cell is near every other,
# unless the points are clustered or repeat. From the second number on, a trial finds that out:
# below it, the trial would cost over a tenth of the solve. [points, duplicates]
TREE_BITS_BEYOND_DIMENSIONS = 7
POINTS_FOR_TREE_TRIAL = 2048
# A trial searches for this many points, and a step of it costs as much as this many entries of a
# row. A pass goes by rows if the trial shows them to be cheaper. [two-sets, duplicates]
TRIAL_POINTS = 32
ENTRIES_PER_TREE_STEP = 4
# Larger leaves make a shallower tree, and more pairs to try in each. [points]
LEAF_SIZE = 10
# A search starts threads from this many edges to name. Fewer do not repay the start. [points]
NAMED_EDGES_FOR_THREADS = 50_000
# The first core joins clusters, which spares rounds and costs edges. A point with no neighbour in
# a quadrant gets this many there, and a cell this many times as small as its parent gets the edges
# of a single point. [clusters]
EDGES_IN_QUADRANT = 2
CLUSTER_RATIO = 8
# Points where the duals fail name longer edges too, up to this many each and in all. The next
# duals tend to fail on those, so this too spares rounds and costs edges. [clusters]
MOST_EDGES_AT_FAILING_POINT = 200
MOST_EDGES_AT_FAILING_POINTS = 200_000
