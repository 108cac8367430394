"""Each variant's colour and marker, and the groups that share a panel."""

import itertools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from matplotlib import colors

from ..analysis.variants import Variant


@dataclass(frozen=True)
class Style:
    colour: str
    marker: str
    bold: bool = False


# From the colour-blind-safe schemes of Okabe and Ito and of Paul Tol. Within a group every colour
# and marker differs, and no two algorithms have both in common.
_GROUPS = {
    "½-approximations": {
        "greedy": Style("#E69F00", "o"),
        "preis": Style("#882255", "v"),
        "suitor": Style("#56B4E9", "^"),
        "path-growing": Style("#999933", "<"),
        "gpa": Style("#117733", ">"),
        "b-suitor": Style("#332288", "X"),
        "networkit-suitor": Style("#777777", "d"),
    },
    "Streaming and distributed": {
        "mcgregor": Style("#CC6677", "v"),
        "paz-schwartzman": Style("#0072B2", "P"),
        "distributed-half": Style("#999933", "h"),
    },
    "Local search": {
        "two-thirds": Style("#44AA99", "s"),
        "roma": Style("#332288", "p"),
        "vinkemeier-hougardy": Style("#E69F00", "<"),
        "parallel-two-thirds": Style("#6699CC", "H"),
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
        "cardinality": Style("#117733", "P"),
        "lemon": Style("#777777", "s"),
        "rustworkx": Style("#332288", "v"),
        "networkx": Style("#44AA99", "^"),
        "scipy": Style("#882255", "d"),
    },
}
_KNOWN = {name: style for group in _GROUPS.values() for name, style in group.items()}
_PLACES = {name: place for place, name in enumerate(_KNOWN)}
# Stronger than any of the above, for the algorithms that belong to no group.
_VIVID = ["#E4002B", "#6A1BF0", "#00A63F", "#FF3DBB", "#0050FF", "#8B4513", "#00B0C8", "#FF7A00"]
_MARKERS = ["D", "s", "^", "o", "X", "v", "P", "p"]
_MOST_IN_PANEL = 8
_MOST_GUESTS = 5


def in_order(variants: Iterable[Variant]) -> list[Variant]:
    """A user's own first, and then group by group."""
    return sorted(variants, key=lambda c: (not c.users, _PLACES.get(c.algorithm, len(_PLACES))))


def styles_for(variants: Sequence[Variant]) -> dict[str, Style]:
    """By the name of each variant and of each label. Settings are shades of their label's."""
    labels: dict[str, list[Variant]] = {}
    for variant in in_order(variants):
        labels.setdefault(variant.label, []).append(variant)
    styles: dict[str, Style] = {}
    newcomers = itertools.count()
    for label, settings in labels.items():
        base = _KNOWN.get(settings[0].algorithm)
        if base is None or base in styles.values():
            base = _spare(next(newcomers), bold=settings[0].users)
        styles[label] = base
        others = [setting.name for setting in settings if setting.name != label]
        markers = itertools.cycle(marker for marker in _MARKERS if marker != base.marker)
        for index, name in enumerate(others):
            shade = _shade(base.colour, index / max(len(others) - 1, 1))
            varied = replace(base, colour=shade, marker=next(markers))
            styles[name] = base if len(settings) == 1 else varied
    return styles


def known_groups(variants: Iterable[Variant]) -> dict[str, list[str]]:
    given = in_order(variants)
    groups = {
        title: [one.name for one in given if one.algorithm in group]
        for title, group in _GROUPS.items()
    }
    return {title: members for title, members in groups.items() if members}


def panel_groups(variants: Iterable[Variant]) -> dict[str, list[str]]:
    """The names, split so that no panel is a tangle. A user's own are always beside rivals."""
    given = in_order(variants)
    if len(given) <= _MOST_IN_PANEL:
        return {"": [one.name for one in given]} if given else {}
    groups = known_groups(given)
    guests = [one.name for one in given if one.algorithm not in _KNOWN]
    if len(guests) <= _MOST_GUESTS:
        return {title: guests + members for title, members in groups.items()}
    # Many guests are shown in turns. Many rivals send the first of each group, and follow apart.
    rivals = [name for members in groups.values() for name in members]
    if len(rivals) <= _MOST_IN_PANEL - _MOST_GUESTS:
        groups = {}
    else:
        rivals = [members[0] for members in groups.values()]
    room = min(_MOST_GUESTS, _MOST_IN_PANEL + 1 - len(rivals))
    turns = [guests[start : start + room] for start in range(0, len(guests), room)]
    panels = {
        f"Part {number} of {len(turns)}": turn + rivals for number, turn in enumerate(turns, 1)
    }
    return panels | {title: members for title, members in groups.items() if len(members) > 1}


def _spare(number: int, bold: bool) -> Style:
    turn, place = divmod(number, len(_VIVID))
    colour = _shade(_VIVID[place], 0.6 + 0.4 / turn) if turn else _VIVID[place]
    return Style(colour, _MARKERS[(place + turn) % len(_MARKERS)], bold)


def _shade(colour: str, darkness: float) -> str:
    """From a tint at 0, through the colour itself, to a dark shade at 1."""
    towards, share = float(darkness < 0.5), abs(darkness - 0.5)
    red, green, blue = (part + share * (towards - part) for part in colors.to_rgb(colour))
    return colors.to_hex((red, green, blue))
