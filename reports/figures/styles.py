"""Each algorithm's colour and marker, and the groups that share a panel."""

import itertools
from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Style:
    colour: str
    marker: str


# From the colour-blind-safe schemes of Okabe and Ito and of Paul Tol. Within a group every colour
# and marker differs, and no two algorithms have both in common.
_GROUPS = {
    "½-approximations": {
        "greedy": Style("#E69F00", "o"),
        "preis": Style("#882255", "v"),
        "suitor": Style("#56B4E9", "^"),
        "path-growing": Style("#999933", "<"),
        "gpa": Style("#117733", ">"),
        "networkit-suitor": Style("#777777", "d"),
    },
    "Local search": {
        "two-thirds": Style("#44AA99", "s"),
        "roma": Style("#332288", "p"),
        "three-quarters": Style("#CC6677", "D"),
    },
    "(1 − ε)-approximations": {
        "small-weight": Style("#009E73", "P"),
        "scaling": Style("#AA4499", "X"),
        "linear-scaling": Style("#DDAA33", "h"),
        "certified": Style("#0072B2", "o"),
    },
    "Exact solvers": {
        "exact": Style("#D55E00", "*"),
        "lemon": Style("#777777", "s"),
        "rustworkx": Style("#332288", "v"),
        "networkx": Style("#44AA99", "^"),
    },
}
_KNOWN = {name: style for group in _GROUPS.values() for name, style in group.items()}
_SPARE = [
    Style(colour, marker)
    for colour in ("#000000", "#994455", "#6699CC")
    for marker in ("D", "s", "^", "X", "o")
]
# Up to this many newcomers are drawn in every group's panel. More get panels of their own.
_MOST_GUESTS = 2
_MOST_IN_PANEL = 5


def in_order(names: Iterable[str]) -> list[str]:
    """Group by group, and then the newcomers."""
    given = dict.fromkeys(names)
    return [name for name in _KNOWN if name in given] + newcomers(given)


def newcomers(names: Iterable[str]) -> list[str]:
    """The algorithms that belong to no group, such as a user's own."""
    return [name for name in dict.fromkeys(names) if name not in _KNOWN]


def styles_for(names: Iterable[str]) -> dict[str, Style]:
    return _KNOWN | dict(zip(newcomers(names), itertools.cycle(_SPARE)))


def known_groups(names: Iterable[str]) -> dict[str, list[str]]:
    given = set(names)
    groups = {title: [name for name in group if name in given] for title, group in _GROUPS.items()}
    return {title: members for title, members in groups.items() if members}


def panel_groups(names: Iterable[str]) -> dict[str, list[str]]:
    """The algorithms, split so that no panel is a tangle."""
    given = in_order(names)
    groups, guests = known_groups(given), newcomers(given)
    if len(given) <= _MOST_IN_PANEL:
        return {"": given} if given else {}
    if len(guests) <= _MOST_GUESTS:
        return {title: members + guests for title, members in groups.items()}
    for number, start in enumerate(range(0, len(guests), _MOST_IN_PANEL), 1):
        groups[f"Others ({number})"] = guests[start : start + _MOST_IN_PANEL]
    return groups
