"""The thresholds of the 1/2- and 2/3-approximations, and of `cardinality`.

asv's `AgainstEdges` shows their effect on ordinary graphs, and `TimeTraps` on graphs with hubs.
"""

# Suitor goes on in rounds while this many vertices still propose, and then on one thread. With
# fewer, waking a thread takes longer than its share of the round.
PROPOSERS_FOR_A_ROUND = 2048

# Suitor makes a heap of a list that it has scanned this often. A scan is cheaper than a heap for a
# vertex that is seldom displaced, and quadratic in all for a hub that is displaced again and again.
SCANS_BEFORE_HEAP = 12

# `b-suitor` scans a list of up to this many arcs for its best, and keeps a longer one as a heap. A
# scan reads more, but mispredicts no branch (`python -m benchmarks.approximations`).
SCANNED_DEGREE = 24

# `parallel-two-thirds` solves a smaller graph before a second thread has woken.
EDGES_FOR_THREADS = 50_000

# Its threads take blocks of this many arcs and vertices, so many at a time. Less work lets them
# finish a step together, and more spares them calls from Python. Sums go block by block.
BLOCK_LOAD = 2**14
BLOCKS_AT_A_TIME = 16

# It tells gains apart to this many bits in the first round, and to one fewer in each later one.
# Fine choices give a heavy matching, and coarse ones keep vertices from queueing for one partner.
FIRST_PRECISION = 8

# From this round on, it stops as soon as the bound of any round proves the guarantee. Doing so
# earlier gives up weight; doing so later lets a run creep along a chain of tiny gains.
ROUNDS_BEFORE_ANY_BOUND = 32

# Under `max-size`, `exact` gives `cardinality` this many phases before the blossom solver starts
# anew. Graphs with short paths are done by then (`power-law`). Meshes need dozens, and lose the
# time of these (`delaunay-length`). `python -m benchmarks.approximations max-size` shows both.
PHASES_BEFORE_THE_ENGINE = 6
