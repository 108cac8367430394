"""Fetches the bytes of a file or of standard input, and unpacks them within the limits."""

import bz2
import gzip
import io
import lzma
import mmap
import os
import re
import sys
import zipfile
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, BinaryIO

from ...graphs import InputError, limits
from .content import Content, line_number

STANDARD_INPUT = ("-", "<stdin>")
COMPRESSORS: dict[str, Callable[..., Any]] = {".gz": gzip.open, ".bz2": bz2.open, ".xz": lzma.open}

_MAGIC = {".gz": rb"\x1f\x8b", ".bz2": rb"BZh[1-9](1AY&SY|\x17rE8P)", ".xz": rb"\xfd7zXZ\0"}
_BLOCK = 1 << 22
_WORTH_MAPPING = 1 << 24


def format_suffix(path: str | os.PathLike[str]) -> str:
    """The suffix that names the format: `.mtx` for `A.MTX.gz`."""
    name = Path(os.fspath(path).lower())
    return (Path(name.stem) if name.suffix in COMPRESSORS else name).suffix


def read_content(path: str | os.PathLike[str]) -> Content:
    data: Content
    try:
        if path in STANDARD_INPUT:
            data = _read_stream(sys.stdin.buffer)
        else:
            with open(path, "rb") as file:
                size = os.fstat(file.fileno()).st_size
                limits.BYTES.check(size)
                data = _read_stream(file) if size <= _WORTH_MAPPING else _mapped(file)
    except OSError as error:
        raise InputError((error.strerror or str(error)).lower()) from None
    for suffix, magic in _MAGIC.items():
        if re.match(magic, data):
            return _unpacked(data, COMPRESSORS[suffix])
    return data


def open_archive(data: Content) -> zipfile.ZipFile:
    """A zip archive whose members are within the limits. None unpacks to more than it states."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except (zipfile.BadZipFile, ValueError, NotImplementedError, OSError) as error:
        raise InputError(
            f"this is no whole xlsx workbook or npz file ({error}); it may be cut short"
        ) from None
    limits.check_unpacking(len(data), sum(member.file_size for member in archive.infolist()))
    return archive


def _mapped(file: BinaryIO) -> Content:
    """A copy in fresh memory would take a sixth of the whole time to load a graph."""
    try:
        return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
    except (OSError, ValueError):  # Not every file system can map.
        return _read_stream(file)


def _read_stream(stream: BinaryIO) -> bytes:
    gathered = io.BytesIO()
    while block := stream.read(_BLOCK):
        gathered.write(block)
        limits.BYTES.check(gathered.tell())
    return gathered.getvalue()


def _unpacked(data: Content, opener: Callable[..., Any]) -> bytes:
    packed, gathered = io.BytesIO(data), io.BytesIO()
    try:
        with opener(packed) as stream:
            while block := stream.read1(_BLOCK):
                gathered.write(block)
                limits.check_unpacking(packed.tell(), gathered.tell())
    except (EOFError, OSError, zlib.error, lzma.LZMAError) as error:
        line = line_number(gathered.getvalue(), gathered.tell())
        fault = "cut short" if isinstance(error, EOFError) else f"damaged ({error})"
        raise InputError(f"line {line}: the compressed file is {fault}") from None
    return gathered.getvalue()
