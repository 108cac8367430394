"""Graphs from edges in partitions: a Dask DataFrame, or a folder of Parquet files."""

from pathlib import Path
from typing import Any

import pandas as pd

from ...graphs import Graph, InputError
from ...graphs.implicit.partitions import PartitionedGraph
from ...graphs.notes import left_unused, with_notes
from ..options import ReadOptions
from ..tables.columns import describe_choice
from .frames import edge_columns

_SUFFIXES = (".parquet", ".parq", ".pq")
# A partition takes several times its stored size in memory, and each thread holds one.
_PARTITION_BYTES = 16 * 2**20


def from_dask(frame: Any, options: ReadOptions) -> Graph:
    if options.format not in (None, "edges"):
        raise InputError(f"partitions hold edges, and cannot be read as {options.format}")
    names = list(frame.columns)
    empty = pd.DataFrame({at: pd.Series(dtype=kind) for at, kind in enumerate(frame.dtypes)})
    columns = edge_columns(empty.set_axis(names, axis=1), options)
    used = [names[place] for place in columns if place is not None]
    if any(names.count(name) > 1 for name in used):
        raise InputError("two columns of the frame have the same name")
    graph = PartitionedGraph(frame[used], options.bipartite, options.no_edge)
    weight_name = None if columns.weight is None else str(used[2])
    return with_notes(graph, describe_choice(columns, names), weight_name)


def read_folder(folder: Path, options: ReadOptions) -> Graph:
    """Files whose names start with a dot or an underscore are those of the tool that wrote it."""
    taken = ("format", "columns", "weight", "bipartite", "no_edge")
    options.allow_only("a folder of Parquet files", *taken)
    files = [
        path
        for path in sorted(folder.absolute().rglob("*"))
        if path.is_file()
        and not any(part[0] in "._" for part in path.relative_to(folder.absolute()).parts)
    ]
    if not any(path.suffix.lower() in _SUFFIXES for path in files):
        raise InputError("this is a directory, and it holds no Parquet files")
    try:
        import dask.dataframe as dd
        import pyarrow
    except ImportError:
        raise InputError("a folder of Parquet files needs: pip install 'mwmlab[cluster]'") from None
    others = [path.name for path in files if path.suffix.lower() not in _SUFFIXES]
    try:
        frame = dd.read_parquet(
            [str(path) for path in files if path.suffix.lower() in _SUFFIXES],
            blocksize=_PARTITION_BYTES,
            parquet_file_extension=None,
        )
        graph = from_dask(frame, options)
    except InputError:
        raise
    except (pyarrow.ArrowException, OSError, ValueError, KeyError) as error:
        fault = " ".join(str(error).split())[:300]
        raise InputError(f"a Parquet file is damaged, or unlike the others: {fault}") from None
    return with_notes(graph, left_unused("file", others))
