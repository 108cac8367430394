"""What can go wrong between a valid graph and a checked answer."""

from collections.abc import Hashable, Sequence

from ..graphs import InputError
from ..graphs.text import quoted, terminal_safe


class NotApplicableError(InputError):
    """The algorithm cannot take this graph, though another one may."""


class MissingPeerError(NotApplicableError):
    """An optional solver is not installed. The message says how to install it."""


class InfeasibleError(ValueError):
    """The graph has no matching of the kind that the objective, size or minimums ask for.

    Attributes
    ----------
    odd_groups, barrier
        When `exact` finds no perfect matching, the whole cause in the caller's labels. Each group
        has an odd number of vertices, and no neighbours but those in the barrier. There are more
        groups than those, by the number of vertices that a largest matching leaves free.
        When minimums cannot be met, each group is one vertex in need, and the barrier holds all
        that could be their partners.
    """

    odd_groups: Sequence[Sequence[Hashable]] = ()
    barrier: Sequence[Hashable] = ()


class VerificationError(ValueError):
    """A matching, its weight or its certificate does not hold."""


def label_phrase(label: Hashable) -> str:
    """A vertex in a message. Anything but a plain word, which a list could blur, is quoted."""
    if isinstance(label, tuple) and len(label) == 2 and label[0] in ("row", "column"):
        return f"{label[0]} {label_phrase(label[1])}"
    is_plain = isinstance(label, str) and label.isalnum() and quoted(label) == repr(label)
    return str(label) if is_plain else terminal_safe(quoted(label))
