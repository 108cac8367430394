"""Thresholds for points under a cutoff. `python -m benchmarks.cutoff` shows their effect."""

# With fewer pairs, measuring them all takes less time than importing and building a k-d tree.
PAIRS_FOR_A_TREE = 4_000_000
# With more axes, a tree rules out too little to beat that.
TREE_AXES = 12
# A list of the pairs within the cutoff is solved at once, but its time and memory grow with its
# length. Beyond this many for each point, pricing finds the few that matter sooner.
LISTED_PAIRS_PER_POINT = 32
# The points whose neighbours are counted to foresee that length. More would miss fewer clusters.
SAMPLED_POINTS = 512
