"""Optima from code that shares nothing with ours, for every objective.

Both oracles reckon exactly, in fractions where the weights are real. Each returns the optimum's
(weight, size), or None when a perfect matching is asked for and there is none. Under
`max-weight` the size is that of one optimum among several.
"""

import functools
from fractions import Fraction

import networkx as nx


def brute_force(graph, objective="max-weight"):
    """Try every matching. Quick up to about 16 vertices."""
    edges, scale = _whole_gains(graph, objective)
    later_neighbours = [[] for _ in range(graph.n)]
    for u, v, gain in edges:
        later_neighbours[u].append((v, gain))
    rank = (lambda found: found) if objective == "max-weight" else (lambda found: found[::-1])

    @functools.cache
    def best(left):
        if not left:
            return 0, 0
        vertex = (left & -left).bit_length() - 1
        left ^= 1 << vertex
        options = [best(left)]
        for neighbour, gain in later_neighbours[vertex]:
            if left >> neighbour & 1:
                total, size = best(left ^ 1 << neighbour)
                options.append((total + gain, size + 1))
        return max(options, key=rank)

    return _optimum(graph, objective, *best((1 << graph.n) - 1), scale)


def brute_force_by_size(graph, objective="max-weight"):
    """The best weight of 0, 1, 2, ... pairs, up to the most that there can be."""
    edges, scale = _whole_gains(graph, objective)
    layer, optima = {0: 0}, []
    while layer:
        optima.append(_optimum(graph, "", max(layer.values()), 0, scale)[0])
        smaller, layer = layer, {}
        for used, total in smaller.items():
            for u, v, gain in edges:
                if not used & (ends := 1 << u | 1 << v):
                    layer[used | ends] = max(total + gain, layer.get(used | ends, total + gain))
    return optima


def networkx_optimum(graph, objective="max-weight"):
    """NetworkX's blossom algorithm, on Python integers. Quick up to about 1,000 edges."""
    edges, scale = _whole_gains(graph, objective)
    peer = nx.Graph()
    peer.add_weighted_edges_from(edges)
    pairs = nx.max_weight_matching(peer, objective != "max-weight", backend="networkx")
    total = sum(peer.edges[pair]["weight"] for pair in pairs)
    return _optimum(graph, objective, total, len(pairs), scale)


def _whole_gains(graph, objective):
    """The edges with integer gains to maximise, and the factor that made them of the weights."""
    if objective == "max-size":
        return [(u, v, 1) for u, v in zip(graph.u.tolist(), graph.v.tolist(), strict=True)], 1
    minimises = objective.startswith("min")
    weights = [Fraction(w) for w in (graph.lightest if minimises else graph.weight).tolist()]
    scale = max((weight.denominator for weight in weights), default=1) * (-1 if minimises else 1)
    gains = [int(weight * scale) for weight in weights]
    return list(zip(graph.u.tolist(), graph.v.tolist(), gains, strict=True)), scale


def _optimum(graph, objective, total, size, scale):
    if objective == "min-weight-perfect" and 2 * size < graph.n:
        return None
    number = int if graph.has_integer_weights else float
    return number(Fraction(total, scale)), size
