"""Every algorithm by name. A new one needs its module and one line here."""

from importlib import import_module

from .interface import Algorithm

# Each module defines ALGORITHM. Tables and legends follow this order.
_MODULES = [
    "exact.optimal",
    "exact.certified",
    "half.greedy",
    "half.preis",
    "half.suitor",
    "half.b_suitor",
    "half.path_growing",
    "half.gpa",
    "half.distributed",
    "streaming.mcgregor",
    "streaming.paz_schwartzman",
    "two_thirds.rama",
    "two_thirds.roma",
    "two_thirds.vinkemeier_hougardy",
    "two_thirds.parallel",
    "duan_pettie.three_quarters",
    "duan_pettie.small_weight",
    "duan_pettie.scaling",
    "duan_pettie.linear_scaling",
    "cardinality.phases",
    "peers.networkx_peer",
    "peers.rustworkx_peer",
    "peers.lemon_peer",
    "peers.networkit_peer",
    "peers.scipy_peer",
]

ALGORITHMS: dict[str, Algorithm] = {
    algorithm.name: algorithm
    for algorithm in (import_module(f".{name}", __package__).ALGORITHM for name in _MODULES)
}
