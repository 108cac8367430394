import bz2
import gzip
import io
import lzma
import os
import subprocess
import sys
import zipfile

import pytest

from mwmlab import InputError

MEMORY_CAP = 2 * 2**30
READ_UNDER_CAP = f"""
import resource, sys, mwmlab
resource.setrlimit(resource.RLIMIT_AS, ({MEMORY_CAP}, {MEMORY_CAP}))
for path in sys.argv[1:]:
    try:
        print(mwmlab.read_graph(path))
    except mwmlab.InputError as error:
        print(error)
"""


def hostile_files():
    block = b"1 2\n" * 2**19
    with zipfile.ZipFile(book := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", block * 16)
    banner = b"%%MatrixMarket matrix coordinate real general\n"
    return {
        "huge.mtx": (banner + b"1000000000000 1000000000000 0\n", "vertices exceed"),
        "full.mtx": (banner + b"9 9 900000000\n1 2 3\n", "cut short"),
        "huge.graph": (b"1000000000000 0\n", "vertices exceed"),
        "large.graph": (b"99000000 0\n", "cut short"),
        "huge.dimacs": (b"p edge 1000000000000 1\ne 1 2\n", "vertices exceed"),
        "far.txt": (b"1 1000000000000000 5\n", "<Graph: 2 vertices"),
        "bomb.gz": (gzip.compress(block) * 2000, "decompression bomb"),
        "bomb.bz2": (bz2.compress(bytes(2**22)) * 2000, "decompression bomb"),
        "bomb.xz": (lzma.compress(block, preset=0) * 2000, "decompression bomb"),
        "bomb.xlsx": (book.getvalue(), "decompression bomb"),
        "laughs.graphml": (b'<!DOCTYPE g [<!ENTITY a "aa">]><graphml/>', "entities"),
        "deep.gml": (b"graph [ " + b"a [ " * 100_000, "malformed"),
    }


@pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on the address space")
def test_hostile_files_are_handled_under_a_memory_cap(tmp_path):
    files = hostile_files()
    for name, (content, _) in files.items():
        (tmp_path / name).write_bytes(content)
    output = subprocess.check_output(
        [sys.executable, "-c", READ_UNDER_CAP, *files],
        cwd=tmp_path,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        text=True,
        timeout=90,
    )
    for line, (_, expected) in zip(output.splitlines(), files.values(), strict=True):
        assert expected in line


@pytest.mark.parametrize("variable", ["VERTICES", "EDGES", "BYTES"])
def test_limits_are_adjustable(read, monkeypatch, variable):
    monkeypatch.setenv(f"MWMLAB_MAX_{variable}", "1")
    with pytest.raises(InputError, match=f"limit of 1; MWMLAB_MAX_{variable} raises it"):
        read("a,b,1\nb,c,1\n")
    monkeypatch.setenv(f"MWMLAB_MAX_{variable}", "1e3")
    assert read("a,b,1\nb,c,1\n").m == 2


def test_a_file_that_packs_very_well_can_be_allowed(read, monkeypatch):
    content = gzip.compress(b"p edge 2 1\ne 1 2\nc" + b" " * 2**25)
    with pytest.raises(InputError, match="MWMLAB_MAX_EXPANSION raises it"):
        read(content)
    monkeypatch.setenv("MWMLAB_MAX_EXPANSION", "1e6")
    assert read(content).m == 1
