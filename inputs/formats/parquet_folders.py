"""Reads a folder of Parquet files as edges in partitions.

Arrow gets the files one by one, so no character of a path is a pattern, and only folders such as
`year=2024` below the given one become columns.
"""

from collections.abc import Iterator
from operator import methodcaller
from pathlib import Path
from typing import Any

from ...graphs import Graph, InputError
from ...graphs.notes import left_unused, with_notes
from ..objects.dask_frames import from_partitions
from ..options import ReadOptions

_SUFFIXES = (".parquet", ".parq", ".pq")
# A partition takes several times its stored size in memory, and each thread holds one.
_PARTITION_BYTES = 16 * 2**20
# The files of these hold deleted and outdated rows too, which only a log tells from the rest.
_LOGS = {"_delta_log": "Delta Lake", "metadata/*.metadata.json": "Iceberg", ".hoodie": "Hudi"}


def read_folder(folder: Path, options: ReadOptions) -> Graph:
    """Files whose names start with a dot or an underscore are those of the tool that wrote it."""
    taken = ("format", "columns", "weight", "bipartite", "no_edge")
    options.allow_only("a folder of Parquet files", *taken)
    folder = folder.resolve()
    for log, kind in _LOGS.items():
        if any(folder.rglob(log)) or any(folder.parent.glob(log)):
            raise InputError(
                f"this is a table of {kind}, whose files hold deleted rows too; mwmlab does not "
                "read its log, so export the table as plain Parquet"
            )
    files = [
        path
        for path in sorted(folder.rglob("*"))
        if path.is_file() and not any(part[0] in "._" for part in path.relative_to(folder).parts)
    ]
    paths = [path.as_posix() for path in files if path.suffix.lower() in _SUFFIXES]
    if not paths:
        raise InputError("this is a directory, and it holds no Parquet files")
    try:
        import dask.dataframe
        import pyarrow.dataset
    except ImportError:
        raise InputError("a folder of Parquet files needs: pip install 'mwmlab[cluster]'") from None
    try:
        dataset = pyarrow.dataset.dataset(
            paths, partitioning="hive", partition_base_dir=folder.as_posix()
        )
        files_of = list(dataset.get_fragments())
        # Whole weights in one file may stand beside real ones in another.
        schemas = [dataset.schema, *(file.physical_schema for file in files_of)]
        schema = pyarrow.unify_schemas(schemas, promote_options="permissive")

        def frame_of(columns: list) -> Any:
            # Nothing here is mwmlab's, which a scheduler need not have.
            read = methodcaller(
                "to_table", schema=schema.remove_metadata(), columns=[*map(str, columns)]
            )
            convert = methodcaller("to_pandas", integer_object_nulls=True, ignore_metadata=True)
            pieces = (piece for file in files_of for piece in _pieces(file))
            parts = [dask.delayed(convert)(dask.delayed(read)(piece)) for piece in pieces]
            return dask.dataframe.from_delayed(parts, meta=empty[columns], verify_meta=False)

        empty = schema.empty_table().to_pandas()
        graph = from_partitions(empty.dtypes, frame_of, options)
    except InputError:
        raise
    except (pyarrow.ArrowException, OSError, ValueError, KeyError) as error:
        fault = " ".join(str(error).split())[:300]
        raise InputError(f"a Parquet file is damaged, or unlike the others: {fault}") from None
    others = [path.name for path in files if path.suffix.lower() not in _SUFFIXES]
    return with_notes(graph, left_unused("file", others))


def _pieces(file: Any) -> Iterator[Any]:
    """Runs of row groups of about the size of a partition."""
    groups, size = list[int](), 0
    for group in file.row_groups:
        if groups and size + group.total_byte_size > _PARTITION_BYTES:
            yield file.subset(row_group_ids=groups)
            groups, size = [], 0
        groups.append(group.id)
        size += group.total_byte_size
    yield file.subset(row_group_ids=groups)
