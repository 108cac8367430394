"""Thresholds of the blossom engine. `python -m benchmarks.speed` shows their effect.

Where a comment names a graph, that is the one on which the threshold matters most.
"""

# Up to this many vertices, setting up an auction takes longer than the search that it spares
# (the small calls against rustworkx).
TINY_VERTICES = 40
# Beyond this degree, sparing a scan is worth the bookkeeping that it takes (`complete`).
HUB_DEGREE = 40

# The auction ends when this many rounds leave more than this share of the bidders before them.
# Bids are cheaper than trees (`random`), but never settle on an odd cycle (`delaunay-length`).
AUCTION_ROUNDS = 8
STALLED_SHARE = 0.85
# Up to this many vertices their duals stay in the cache, and loading a bidder's neighbours ahead
# of time would cost more than it saves (`random` at 10⁵ edges against 10⁶).
CACHED_VERTICES = 2**17

# Bidders that are weighed at the same time have this many arcs for each vertex of the graph. Larger
# blocks wake the threads less often, but more of their bids collide (`certified/threads`).
BLOCK_ARCS_PER_VERTEX = 0.125
# A block with fewer arcs would not repay waking a thread.
LEAST_BLOCK_ARCS = 40_000
# Once this share of a block collides, as in a mesh, bidding in turn is faster (`grid`).
MOST_REPEATED_BIDS = 0.35

# The work that a lone tree may take at each try, in scans of a vertex of average degree. A lone
# tree stays in the cache, but trees that grow together meet halfway. That saves much on `random`,
# and little where edges are local and a tree's size grows slowly with its depth (`delaunay-fine`).
TREE_BUDGETS = (100,)
LOCAL_TREE_BUDGETS = (25, 300, 4000)
# With a smaller budget, trees gain more from the cache, in the order of their numbers, than from
# starting at the largest dual, which keeps them from undoing one another's work.
LEAST_SORTED_BUDGET = 100

# The budgets of the routes, in work for each vertex and edge (`smooth/large`). A larger one
# wastes more before a hand-over, and a smaller one hands over what was nearly done. A first search
# needs up to 15 on the reference graphs (`max-cut`), and up to 4 once regions are fused.
SEARCH_BUDGET = 24
FUSED_BUDGET = 10
# After the fit, a budget that leaves at most this share of the free vertices is renewed. Such a
# search ends sooner than scales would (a grid with `bump` weights), and a slower one later
# (`smooth/light-edges`).
RENEWAL_SHARE = 0.6
# A smaller graph has the budget of one this large, since a hand-over has fixed costs.
LEAST_BUDGETED_ITEMS = 4000

# The fit ends with a sweep that moves the values by under this share of their misfit, which more
# sweeps could not reduce (`delaunay-bump`), or by over this share of the last sweep's moves, since
# what is left then only diffuses (`grid-waves`).
LEAST_MOVED_SHARE = 0.05
SLOW_SWEEP_SHARE = 0.8
# Fitted duals repay their sweeps and a new auction if they leave under this
# share of the usual slack. Smooth weights leave a thirtieth or less, and rough ones over a half.
FITTED_SLACK_SHARE = 0.25
# A scale takes in this many more bits of the slacks, and twice as many after an easy scale. With
# more there are fewer auctions, but more different times at which trees are released
# (`smooth/light-edges`).
SCALE_BITS = 4

# Adding pairs up to a size may cost about as much as solving afresh. Then the floor is guessed.
SIZE_BUDGET = 48
# That budget grows by this factor from guess to guess, and a guess keeps this share of the range
# from both ends. More of either ends sooner where weights tie, and later where they are smooth
# (`smooth/size`).
GUESS_BUDGET_GROWTH = 1.2
GUESS_MARGIN = 0.05

# A graph with fewer vertices fits the cache as it is, and regions would not repay a thread.
LEAST_VERTICES_FOR_REGIONS = 12_000
# A region has this many times √n vertices. Smaller ones are faster, but leave more on the borders
# (the five geometric graphs).
REGION_WIDTH = 110
# A trial region has this many times √n vertices, and room for this many arcs at each. One that
# needs more lies among hubs (`power-law`).
TRIAL_WIDTH = 6
TRIAL_DEGREE = 4 * HUB_DEGREE
# The share of the trial region that lies on its border. More leaves too much to fuse (`random`).
# Less means a chain, whose long paths a cut would only have to undo (`rising-path`).
LEAST_ON_BORDER, MOST_ON_BORDER = 0.01, 0.45
# Regions repay their copying where the search adds this share to the work of the auction. It does
# on `delaunay-length`, and not on `grid`.
LEAST_SEARCH_SHARE = 0.2

# For a largest matching, free vertices first come to rest this many ranges of the weights below 0.
# Any depth is right. A deeper one leaves less for the last phase, but less room for the duals.
FLOOR_DEPTH = 16
# After the duals overflow, the weights lose this many bits. More need fewer attempts, but leave
# more to refine (`python -m benchmarks.pricing forbidden`).
RETREAT_BITS = 4
# Where new edges are uncovered at more than this share of the vertices, a fresh auction is faster
# than the repairs (`python -m benchmarks.pricing points`).
MOST_REPAIRED_SHARE = 0.1

# The shares of ε that `certified` spends on the premium and on rounding. Free vertices get the
# rest. The premium shortens the auction (`random`), and the rest the search (`knn-closeness`).
PREMIUM_SHARE = 0.7
ROUNDING_SHARE = 0.02
# Below this ε a premium saves nothing, and `certified` runs `exact`.
LEAST_EPSILON = 1e-4
# `certified` may do this much work, and 1/ε more, for each vertex and edge. That is about what
# `linear-scaling` needs, which then takes over (the time traps).
CERTIFIED_BUDGET = 64
