"""Reads a Parquet file as the frame that it holds."""

from typing import Any

from ...graphs import limits
from ...graphs.errors import as_input_error
from ..drafts import Draft
from ..objects.frames import arrow, from_frame
from ..options import ReadOptions
from .content import Content


def read(data: Content, options: ReadOptions) -> Draft:
    return from_frame(frame_of(data), options)


def frame_of(data: Content) -> Any:
    pyarrow = arrow()
    with as_input_error("the Parquet file is damaged or cut short"):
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
        # As a dictionary, a long text that fills a column is held once. Arrow makes none of deltas.
        texts = {chunk.path_in_schema for chunk in chunks if chunk.physical_type == "BYTE_ARRAY"}
        deltas = {chunk.path_in_schema for chunk in chunks if "DELTA" in str(chunk.encodings)}
        file = pyarrow.parquet.ParquetFile(source, read_dictionary=[*texts - deltas])
        held = 0
        for batch in file.iter_batches(1024, columns=[*texts & deltas]) if texts & deltas else ():
            limits.check_unpacking(len(data), held := held + batch.nbytes)
        return file.read().to_pandas(integer_object_nulls=True)
