"""Thresholds of the solver for capacities. `python -m benchmarks.capacities` shows their effect.

Work is counted in scans of an edge, and a *pass* is the work of scanning the whole network once.
"""

# The first ε of the auction is the spread of the gains over 2**this, and each later one is smaller
# by so many bits. A smaller ε lets close calls be fought out for longer; a larger one adds rounds.
FIRST_EPSILON_BITS = 4
EPSILON_STEP_BITS = 3
# The auction ends this many bits below the least difference between gains, as among ranked choices.
# Its duals then round to nearly exact ones. Stopping sooner leaves the ties to slower phases.
BITS_BELOW_GRAIN = 7

# After so many passes of bids, one search points all bidders to their ends. It costs about four
# passes, and cuts short a fight for too few places.
PASSES_BEFORE_UPDATE = 20
# If the first round needs more such searches, its ε was too small, and grows.
UPDATES_BEFORE_GROWTH = 4

# With odd cycles, the auction first runs on the graph itself, with ε so many bits below the spread.
# A round ends after so many passes, or when only this share of the vertices still bid. More rounds
# leave less to do on the double cover, where everything costs twice as much.
ESTIMATE_EPSILON_BITS = (6, 9, 12)
ESTIMATE_PASSES = 6
SETTLED_SHARE = 0.005

# Exact searches take over from the auction if they seem to finish within so many passes. They cost
# more for each scan, but need no further round.
EXACT_PASSES = 2
# They give up after this part of that work if they are behind, and one search may take this many
# times its share.
PROBE_PARTS = 32
SEARCH_SHARES = 8

# A vertex of a matrix names this many edges beyond its capacity, of which so many count at first.
# More make a larger core, and fewer more rounds of pricing.
SPARE_EDGES = 6
FIRST_CAPACITY = 256
# After pricing adds more edges than this share of the pairs, the core gets only so many rounds of
# the auction. An exact solve of a poor core is wasted, and a rough one costs a pass more.
ROUGH_SHARE = 0.5
ROUGH_ROUNDS = 2
# Both sides name edges if their capacities are within this factor, as both must then be filled.
EVEN_SIDES = 1.5
# A matrix is listed if it has no more than this many times the edges that would be named.
LISTED_MULTIPLE = 4
# Points are searched by a tree if the smaller set has 2**(dimensions + this) or more. Below that,
# measuring whole rows is faster.
TREE_BITS_BEYOND_DIMENSIONS = 8
