"""Seeded tie-breaking that needs no state, so that every thread gets the same answer."""

from ...kernels import inlined, int64


@inlined
def shuffled(value: int, salt: int) -> int:
    """For each salt, a permutation of the numbers of 31 bits."""
    mixed = (int64(value) ^ salt) * 0x2C1B3C6D & 0x7FFFFFFF
    mixed = (mixed ^ mixed >> 15) * 0x297A2D39 & 0x7FFFFFFF
    return mixed ^ mixed >> 15
