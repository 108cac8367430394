"""Reads npy files, and npz files of numpy and of scipy.sparse. Nothing is ever unpickled."""

import io
import math
from dataclasses import replace

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from ...graphs import limits
from ...graphs.errors import InputError, as_input_error
from ...graphs.notes import left_unused, listed, with_notes
from ...graphs.text import quoted
from ..drafts import Draft
from ..objects.sequences import from_array, from_columns
from ..options import ReadOptions
from ..spelling import option
from ..tables.arrays import from_sparse, matrix_labels
from ..tables.columns import are_column_names
from .content import Content
from .source import open_archive

_LONGEST_HEADER = 1 << 16


def read_npy(data: Content, options: ReadOptions) -> Draft:
    return from_array(_array(data), options)


def read_npz(data: Content, options: ReadOptions) -> Draft:
    archive = open_archive(data)
    with as_input_error("the npz file is damaged"):
        members = {name.removesuffix(".npy"): archive.read(name) for name in archive.namelist()}
    if options.weight in members and (wanted := _array(members[options.weight])).ndim == 2:
        return from_array(wanted, replace(options, weight=None))
    arrays = {name: _array(content) for name, content in members.items()}
    if {"format", "shape", "data"} <= arrays.keys():
        return from_sparse(_sparse(data, arrays), options.bipartite, options.no_edge)
    if len(arrays) == 1:
        return from_array(next(iter(arrays.values())), options)
    matrices = [name for name, array in arrays.items() if array.ndim == 2]
    if len(matrices) == 1 and not options.wants_edges and arrays[matrices[0]].shape.count(2) != 1:
        others = left_unused("array", [name for name in arrays if name not in matrices])
        return with_notes(from_array(arrays[matrices[0]], options), others, matrices[0])
    if all(array.ndim == 1 for array in arrays.values()) and (
        options.wants_edges or are_column_names(list(arrays))
    ):
        return from_columns(arrays, None, options)
    raise InputError(
        f"the file holds the arrays {listed(list(arrays))}; name a matrix with "
        f"{option('weight')}, or flat arrays of ends and weights with {option('columns')}"
    )


def _array(data: Content) -> NDArray:
    """A view of the bytes, so that a header cannot ask for more memory than the file has."""
    stream = io.BytesIO(data[:_LONGEST_HEADER])
    with as_input_error("the npy header is damaged or cut short"):
        first = npy.read_magic(stream) == (1, 0)
        read_header = npy.read_array_header_1_0 if first else npy.read_array_header_2_0
        shape, by_columns, kind = read_header(stream)
    if kind.hasobject:
        raise InputError(
            "the array holds pickled Python objects, which could run code; save numbers instead"
        )
    count, room = math.prod(shape), len(data) - stream.tell()
    if min(shape, default=0) < 0 or not kind.itemsize or kind.subdtype:
        raise InputError(f"the npy header is damaged: it states {quoted(shape)} of {kind}")
    limits.BYTES.check(max(shape, default=0))
    if count * kind.itemsize != room:
        cut = "it may be cut short" if count * kind.itemsize > room else "more follows"
        raise InputError(f"the header states {count * kind.itemsize:,} bytes, not {room:,}; {cut}")
    flat = np.frombuffer(data, kind, count, stream.tell())
    # A copy is aligned, in this machine's byte order, and outlives a mapped file.
    return flat.reshape(shape, order="F" if by_columns else "C").astype(kind.newbyteorder("="))


def _sparse(data: Content, arrays: dict[str, NDArray]) -> object:
    from scipy import sparse

    with as_input_error("the sparse matrix is damaged"):
        matrix_labels(tuple(map(int, arrays["shape"].tolist())), bipartite=False)
        matrix = sparse.load_npz(io.BytesIO(data))
        if hasattr(matrix, "check_format"):  # Compiled code trusts the indices.
            matrix.check_format(full_check=True)
        return matrix
