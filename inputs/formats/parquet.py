"""Reads a Parquet file as the frame that it holds."""

from types import ModuleType

from ...graphs import limits
from ...graphs.errors import InputError
from ...graphs.graph import Graph
from ..options import ReadOptions
from .content import Content


def arrow() -> ModuleType:
    try:
        import pyarrow
        import pyarrow.parquet
    except ImportError:
        raise InputError("Parquet and Arrow need pyarrow: pip install 'mwmlab[parquet]'") from None
    return pyarrow


def read(data: Content, options: ReadOptions) -> Graph:
    from ..objects.frames import from_frame

    pyarrow = arrow()
    try:
        source = pyarrow.BufferReader(pyarrow.py_buffer(data))
        about = pyarrow.parquet.read_metadata(source)
        groups = [about.row_group(index) for index in range(about.num_row_groups)]
        chunks = [group.column(at) for group in groups for at in range(about.num_columns)]
        cells = sum(chunk.num_values for chunk in chunks)
        limits.EDGES.check(about.num_rows)
        limits.BYTES.check(8 * cells)
        # A run of equal values takes no room even before it is compressed.
        unpacked = sum(chunk.total_uncompressed_size for chunk in chunks)
        limits.check_unpacking(len(data), max(unpacked, cells))
        # As a dictionary, a long text that fills a column is held once.
        texts = [chunk.path_in_schema for chunk in chunks if chunk.physical_type == "BYTE_ARRAY"]
        table = pyarrow.parquet.ParquetFile(source, read_dictionary=[*set(texts)]).read()
        frame = table.to_pandas(integer_object_nulls=True)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # Damaged metadata end in errors of many types.
        fault = " ".join(str(error).split())[:200]
        raise InputError(f"the Parquet file is damaged or cut short: {fault}") from None
    return from_frame(frame, options)
