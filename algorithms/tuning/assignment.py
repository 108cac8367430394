"""Thresholds of the dense assignment solver, and of the choice between it and a core.

The names in brackets are the benchmarks that show their effect: `python -m benchmarks NAME`.
"""

# Two sides are solved whole up to this many entries, where a core's fixed costs exceed what it
# spares; or with this few on one side, where the other side's vertices outweigh the entries; or
# with a few more if the other side is roomy, so that paths are short. [matrices]
SMALL_ENTRIES = 250_000
THIN_SIDE = 64
THIN_BESIDE_ROOMY_SIDE = 1500
# One side is roomy at this many times the other. Paths then read only the taken columns, which
# pays less the fewer columns stay free. [matrices: tall and scores]
ROOMY_RATIO = 1.1

# This many rows have their best columns compared with those of a rival. If more than this share are
# the same, a core would be useless. Each row costs three passes over a side, and a wrong guess
# costs one round of pricing. [matrices: uniform against distances]
SAMPLED_RIVALS = 6
SHARED_FAVOURITES = 0.08

# Points hold no matrix, and are lent at most this much for one. More would spare large sets the
# rounds of pricing, at a memory that grows with the square of their number. [points]
BYTES_FOR_POINTS = 2**29

# The auction's increment falls by this factor in a phase. A larger one makes fewer phases, each
# with more bids. [matrices: distances]
INCREMENT_FACTOR = 5
# A phase leaves this share of the rows unassigned, since the last few take most of the bids. With
# more, the prices are rougher and the paths longer. [matrices: distances]
UNASSIGNED_SHARE = 0.01
# Bids for each row before paths join a phase. Fewer would end a price war sooner, but also
# interrupt phases that were about to end. [forbidden]
BIDS_BEFORE_PATHS = 10
# The first increment ignores losses beyond a gap of this factor, which ordinary ones hardly ever
# have. A wider one would take forbidden costs for ordinary, and spend phases on them. [forbidden]
WIDE_GAP = 16

# Scans of a row, for each column, that shortest paths get before the auction goes on. More are
# wasted where the prices are still rough, and fewer abandon paths near their end. [matrices]
SCANS_PER_COLUMN = 30
# Entries that they may read in any case, which is about the overhead of an auction. [matrices]
ENTRIES_BEFORE_AUCTION = 200_000
# Passes over the matrix that paths on the taken columns may cost: about what an auction would
# need in their place. [matrices: scores]
PASSES_ON_TAKEN_COLUMNS = 70

# A cost is a last resort at this many times any other in this many rows. A smaller one would often
# be worth paying for the sake of the other pairs, which shows only after a solve. [forbidden]
LAST_RESORT_RATIO = 64
LAST_RESORT_ROWS = 8
