"""The ratio that each algorithm's theorem gives, written down apart from the code under test."""

import math
from fractions import Fraction

HALF, TWO_THIRDS = Fraction(1, 2), Fraction(2, 3)

# From epsilon, where the algorithm has one.
THEOREMS = {
    "exact": lambda _: 1,
    "certified": lambda epsilon: 1 - epsilon,
    "greedy": lambda _: HALF,
    "preis": lambda _: HALF,
    "suitor": lambda _: HALF,
    "path-growing": lambda _: HALF,
    "gpa": lambda _: HALF,
    "b-suitor": lambda _: HALF,
    "distributed-half": lambda epsilon: HALF - epsilon,
    "mcgregor": lambda _: Fraction(1 / (3 + 2 * math.sqrt(2))),
    "paz-schwartzman": lambda epsilon: HALF - epsilon,
    "vinkemeier-hougardy": lambda epsilon: TWO_THIRDS - epsilon,
    "two-thirds": lambda epsilon: TWO_THIRDS - epsilon,
    "roma": lambda _: HALF,
    "parallel-two-thirds": lambda epsilon: TWO_THIRDS - epsilon,
    "three-quarters": lambda epsilon: Fraction(3, 4) - epsilon,
    "small-weight": lambda epsilon: 1 - Fraction(1, math.ceil(1 / epsilon)),
    "scaling": lambda epsilon: 1 - epsilon,
    "linear-scaling": lambda epsilon: 1 - epsilon,
    "cardinality": lambda epsilon: 1 - epsilon,
    "networkx": lambda _: 1,
    "rustworkx": lambda _: 1,
    "lemon": lambda _: 1,
    "scipy": lambda _: 1,
    "networkit-suitor": lambda _: HALF,
}
# The others hold on every run.
IN_EXPECTATION = {"two-thirds"}


def theorem(result):
    """The share of the optimum that this run owes."""
    if result.algorithm == "roma" and result.counters["rounds"] < result.parameters["phases"]:
        return TWO_THIRDS  # It stopped early, so a phase found nothing.
    epsilon = Fraction(str(result.parameters.get("epsilon", 0)))
    return max(THEOREMS[result.algorithm](epsilon), 0)
