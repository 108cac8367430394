"""Reads a Parquet file as the frame that it holds."""

from ...graphs import limits
from ...graphs.errors import as_input_error
from ..drafts import Draft
from ..objects.frames import arrow, from_frame
from ..options import ReadOptions
from .content import Content


def read(data: Content, options: ReadOptions) -> Draft:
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
        # As a dictionary, a long text that fills a column is held once.
        texts = [chunk.path_in_schema for chunk in chunks if chunk.physical_type == "BYTE_ARRAY"]
        table = pyarrow.parquet.ParquetFile(source, read_dictionary=[*set(texts)]).read()
        frame = table.to_pandas(integer_object_nulls=True)
    return from_frame(frame, options)
