"""A named family of graphs."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal

from ..graphs import Graph
from .skeleton import Skeleton


@dataclass(frozen=True)
class Family:
    """A structure, and the weights that it gets unless the caller names others.

    Attributes
    ----------
    weights, scale
        The weight model and its scale. None where the family has weights of its own.
    kind
        `quality` and `time` are the adversarial kinds. Their optimum is known. A `dense` family
        is a matrix or a set of points, with real weights of its own and no list of edges.
    aims_at, local_optimum
        For `quality`: the algorithms that it is built against, and the ratio at which it tries
        to hold them. That is None where it depends on ε.
    """

    name: str
    description: str
    build: Callable[..., Skeleton | Graph] = field(repr=False)
    weights: str | None = "uniform"
    scale: int | None = None
    kind: Literal["structure", "reference", "dense", "quality", "time"] = "structure"
    aims_at: tuple[str, ...] = ()
    local_optimum: float | None = None

    @property
    def is_adversarial(self) -> bool:
        return self.kind in ("quality", "time")


def trap(
    kind: Literal["quality", "time"], description: str, ratio: float | None = None, *aims_at: str
) -> Callable[[Callable[..., Skeleton]], Family]:
    """Turns the function that builds an adversarial graph into the family of its name."""
    return lambda build: Family(
        build.__name__.replace("_", "-"), description, build, None, None, kind, aims_at, ratio
    )
