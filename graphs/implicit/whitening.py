"""Moves points so that their Euclidean distances are their Mahalanobis distances."""

from collections.abc import Hashable, Sequence

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError
from ..notes import listed
from ..text import counted, quoted

# Of standardised columns, a singular value this much below the largest is rounding. R's lm agrees.
_COLLINEAR = 1e-7


def whitened(values: NDArray, axes: Sequence[Hashable] | None) -> NDArray[np.float64]:
    """By the covariance of all rows, with n − 1. `axes` name the columns in a message."""
    count, width = values.shape
    if count < 2:
        return values

    def columns(which: NDArray) -> str:
        names = [quoted(axes[at]) if axes else at for at in np.flatnonzero(which).tolist()]
        return f"the column{'s' * (len(names) > 1)} {listed(names)}"

    low, high = values.min(axis=0), values.max(axis=0)
    if (low == high).any():
        constant = columns(low == high)
        raise InputError(f"a constant has no Mahalanobis distance; leave out {constant}")
    if count <= width:
        raise InputError(
            f"a Mahalanobis distance in {counted(width, 'dimension')} needs at least {width + 1} "
            f"points, not {count}"
        )
    # Halves, so that no sum overflows.
    scaled = (values - (low / 2 + high / 2)) / (high / 2 - low / 2)
    scaled -= scaled.mean(axis=0)
    scaled /= scaled.std(axis=0, ddof=1)
    _, singular, directions = np.linalg.svd(scaled, full_matrices=False)
    if singular[-1] < _COLLINEAR * singular[0]:
        raise InputError(
            f"{columns(abs(directions[-1]) > 1e-4)} are collinear, so there is no Mahalanobis "
            "distance; leave out one of them"
        )
    # Not by BLAS, whose rounding may differ from row to row: equal points stay equal.
    return np.einsum("ij,kj->ik", scaled, directions * (np.sqrt(count - 1) / singular[:, None]))
