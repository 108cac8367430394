"""Thresholds of the dense assignment solver, and of the choice between it and a core.

The names in brackets are the benchmarks that show their effect. `python -m benchmarks.pricing NAME`
or `python -m benchmarks.assignment NAME` runs one.
"""

# Two sides are solved whole up to this many entries, where a core's fixed costs exceed what it
# spares; or with this few on one side, where the other side's vertices outweigh the entries; or
# with a few more if the other side is roomy, so that paths are short. [matrices]
SMALL_ENTRIES = 250_000
THIN_SIDE = 64
THIN_BESIDE_ROOMY_SIDE = 1500
# One side is roomy at this many times the other. Paths are then mostly short, and need no
# auction first. [matrices: tall and scores]
ROOMY_RATIO = 1.1
# Paths read all columns while those are at most this many times the rows. Beyond that, it pays to
# look each row's best free column up, and read only the taken ones. [matrices: scores; small]
ALL_COLUMNS_RATIO = 2

# This many rows have their best columns compared with those of a rival. If more than this share are
# the same, a core would be useless. Each row costs three passes over a side, and a wrong guess
# costs one round of pricing. [matrices: uniform against distances]
SAMPLED_RIVALS = 6
SHARED_FAVOURITES = 0.08

# Plain distances in up to this many dimensions are worked out whenever they are read. Others cost
# more than fetching them does, and are stored if they fit. [two-sets]
UNSTORED_DIMENSIONS = 8

# A row keeps a floor for each block of this many columns, or of a multiple that makes no more than
# so many blocks. Smaller blocks are skipped more often, but cost memory and a longer search among
# the floors. [two-sets]
BLOCK_COLUMNS = 128
MOST_BLOCKS = 512

# The auction's increment falls by this factor in a phase. A larger one makes fewer phases, each
# with more bids. [matrices: distances]
INCREMENT_FACTOR = 5
# Beyond one pass over the gains, bids may read this many for each row that still lacks a column,
# before paths join in. It is about what a path costs late in a phase. [two-sets]
PASSES_OF_BIDS_PER_ROW = 0.25
# In the first phase, paths join in after this many passes. After as many more, it begins again with
# a larger increment. Fewer would end a price war sooner, but also add phases where a few paths
# would have done. [forbidden, two-sets]
PRICE_WAR_PASSES = 5
# The first increment ignores losses beyond a gap of this factor, which ordinary ones hardly ever
# have. A wider one would take forbidden costs for ordinary, and spend phases on them. [forbidden]
WIDE_GAP = 16

# Passes over the gains that shortest paths get before the auction and after it, and the phases
# between two such tries. More are wasted among near ties, and fewer abandon paths near their end.
# [matrices, two-sets]
FIRST_PASSES_OF_PATHS = 1
LATER_PASSES_OF_PATHS = 12
PHASES_BETWEEN_PATHS = 8
# Before a try, a price falls by up to this many increments. More would read more blocks, and fewer
# leave columns that no row likes best. It must be even. [matrices: distances]
LOWERED_INCREMENTS = 24
# Passes over the matrix that paths may cost before an auction, with and without a roomy side,
# and entries that they may read in any case. With room, that is about what an auction would need.
# Without, the last paths are the longest, and more would mostly be wasted. [matrices, tracking]
PASSES_WITH_ROOM = 70
PASSES_WITHOUT_ROOM = 4
ENTRIES_BEFORE_AUCTION = 5_000_000

# `linear_sum_assignment` solves up to this many entries in one call of compiled code, which spares
# a copy of the matrix, and during which Ctrl-C waits. [tracking]
ENTRIES_IN_ONE_CALL = 2**24
# It spends a pass on clipping the worst cost if that is this many times the best. A lesser one
# leaves enough bits as it is. [small]
CLIPPED_RATIO = 2**16
# It solves a stack on threads from this many entries. Fewer do not repay their start. [stacks]
ENTRIES_FOR_THREADS = 100_000

# A cost is a last resort at this many times any other in this many rows. A smaller one would often
# be worth paying for the sake of the other pairs, which shows only after a solve. [forbidden]
LAST_RESORT_RATIO = 64
LAST_RESORT_ROWS = 8
