"""Schedule an input-queued switch: in each time slot, match inputs to outputs.

PIM and iSLIP see only which queues hold a packet, and run one iteration, as fast hardware does. The
others weigh each queue by its length. Under heavy, uneven traffic only heavy matchings keep the
queues short. Give a file name, such as `delay.svg`, to plot delay against load.
"""

import sys
from collections.abc import Callable, Iterable

import numpy as np

import mwmlab

PORTS = 16
SLOTS = 2_000
LOADS = (0.3, 0.5, 0.6, 0.7, 0.8, 0.9, 0.97)
NAMES = ("PIM", "iSLIP", "greedy", "certified", "exact")
TRAFFIC = ("uniform", "uneven")

# From the lengths of the queues, by input and output, to the pairs that each pass one packet.
Scheduler = Callable[[np.ndarray], Iterable[tuple[int, int]]]


def pim(random: np.random.Generator) -> Scheduler:
    """Each output grants one of its requests at random, and each input accepts one at random."""

    def schedule(queues: np.ndarray) -> Iterable[tuple[int, int]]:
        grants = _first(queues.T > 0, random.random(queues.shape)).T
        return np.argwhere(_first(grants, random.random(queues.shape)))

    return schedule


def islip() -> Scheduler:
    """The same in round-robin order. Pointers move past a pick only when its grant is accepted."""
    ports = np.arange(PORTS)
    next_input, next_output = np.zeros((2, PORTS, 1), int)

    def schedule(queues: np.ndarray) -> Iterable[tuple[int, int]]:
        grants = _first(queues.T > 0, (ports - next_input) % PORTS).T
        pairs = np.argwhere(_first(grants, (ports - next_output) % PORTS))
        for source, target in pairs:
            next_input[target], next_output[source] = source + 1, target + 1
        return pairs

    return schedule


def _first(offers: np.ndarray, ranks: np.ndarray) -> np.ndarray:
    """Of the offers in each row, only the one of least rank."""
    ranks = np.where(offers, ranks, np.inf)
    return offers & (ranks == ranks.min(axis=1, keepdims=True))


def by_weight(algorithm: str) -> Scheduler:
    def schedule(queues: np.ndarray) -> Iterable[tuple[int, int]]:
        sources, targets = np.nonzero(queues)
        graph = mwmlab.Graph.from_edges(sources, PORTS + targets, queues[sources, targets])
        return [(u, v - PORTS) for u, v in mwmlab.match(graph, algorithm).pairs]

    return schedule


def simulate(name: str, traffic: str, load: float, slots: int = SLOTS) -> tuple[float, float]:
    """Over the second half: the packets delivered for each that arrived, and their mean delay.

    The delay is in slots, by Little's law. Beyond saturation it grows with the length of the run.
    """
    arrivals, choices = np.random.default_rng(0).spawn(2)
    schedule = pim(choices) if name == "PIM" else islip() if name == "iSLIP" else by_weight(name)
    inputs, queues = np.arange(PORTS), np.zeros((PORTS, PORTS), int)
    counts = np.zeros((slots, 3))
    for slot in range(slots):
        if traffic == "uniform":
            outputs = arrivals.integers(PORTS, size=PORTS)
        else:
            # Input i sends two thirds of its packets to output i, and the rest to the next one.
            outputs = (inputs + (arrivals.random(PORTS) < 1 / 3)) % PORTS
        has_arrived = arrivals.random(PORTS) < load
        queues[inputs, outputs] += has_arrived
        pairs = list(schedule(queues))
        for source, target in pairs:
            queues[source, target] -= 1
        counts[slot] = has_arrived.sum(), len(pairs), queues.sum()
    arrived, delivered, waiting = counts[slots // 2 :].sum(axis=0)
    return delivered / arrived, waiting / arrived


def plot(path: str) -> None:
    from matplotlib.figure import Figure

    figure = Figure((9, 3.6), layout="constrained")
    for axes, traffic in zip(figure.subplots(1, 2, sharey=True), TRAFFIC, strict=True):
        for name, marker in zip(NAMES, "v^os*", strict=True):
            delays = [simulate(name, traffic, load)[1] for load in LOADS]
            axes.semilogy(LOADS, delays, marker=marker, label=name)
        axes.set(title=f"{traffic.capitalize()} traffic", xlabel="Load")
    figure.axes[0].set_ylabel("Mean delay (slots)")
    figure.axes[0].legend()
    figure.savefig(path)


def main() -> dict[str, float]:
    print(f"{PORTS} ports, uneven traffic at {LOADS[-1]:.0%} load")
    delivered = {}
    for name in NAMES:
        delivered[name], delay = simulate(name, "uneven", LOADS[-1])
        print(f"{name:>9}: {delivered[name]:6.1%} delivered, mean delay {delay:.0f} slots")
    return delivered


if __name__ == "__main__":
    main()
    if sys.argv[1:]:
        plot(sys.argv[1])
