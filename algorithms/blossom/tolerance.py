"""How far short of the optimum a search may stop, and how long it may take."""

import math
from dataclasses import dataclass

from ...kernels import SLICE

# A matched edge's yz may exceed its arc's weight by `premium` parts in 2**PREMIUM_BITS.
PREMIUM_BITS = 20


@dataclass
class Tolerance:
    """By default none, and no limit.

    Attributes
    ----------
    loss
        The share of the duals that the matching's weight may fall short of. What the premium does
        not take of it, free vertices may keep.
    work_per_item
        The work that may be done for each vertex and edge, beyond one slice.
    """

    premium: int = 0
    loss: float = 0
    work_per_item: float = math.inf

    @property
    def stretch(self) -> float:
        return 1 + self.premium / 2**PREMIUM_BITS

    @property
    def free_share(self) -> float:
        return 1 - (1 - self.loss) * self.stretch

    def allowed_free_duals(self, matched_duals: float) -> float:
        """What free vertices may keep, given the sum of y over the matched ones."""
        return self.free_share * matched_duals / self.stretch

    def work_limit(self, vertices: int, arcs: int) -> float:
        return self.work_per_item * (vertices + arcs // 2 + 1) + SLICE

    def give_up(self) -> None:
        """Stop every search that has this tolerance, on any thread, at the end of its slice."""
        self.work_per_item = -math.inf
