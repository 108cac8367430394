"""Whatever is done to a valid file, the outcome is a sound graph or our own error."""

import gzip
import random
import re

import numpy as np
import pytest

from mwmlab import InputError
from tests.inputs.formats.test_formats import FILES
from tests.inputs.formats.test_other_formats import GRAPHML, TEXTS, D, saved
from tests.inputs.formats.test_tables import EDGE_TABLE, MATRIX, workbook

SAMPLES = {name: text.encode() for name, text in FILES.items()} | {
    "array.mtx": b"%%MatrixMarket matrix array complex hermitian\n2 2\n1 0\n2.5 1\n3 0\n",
    "plain.graph": b"4 2\n2 4\n1\n\n1\n",
    "edges.csv": EDGE_TABLE.encode(),
    "matrix.csv": MATRIX.encode(),
    "german.csv": 'Titel\nA;B;Wert\n"x y";z;1,5\nz;ä;1.200,5\n'.encode("utf-16"),
    "konect.txt": b"% sym weighted\n% 3 3 3\n1 2 5\n2 3 7\n1 3 1\n",
    "scanned.txt": b"1,2,5.5\n2,3,7\n1,3,1e3\n3,4,-1\n",
    "packed.gz": gzip.compress(EDGE_TABLE.encode()),
    "book.xlsx": workbook(EDGE_TABLE),
    "a.graphml": b'<graphml><key id="d" for="edge" attr.name="weight" attr.type="int"/><graph>'
    b'<edge source="a" target="b"><data key="d">5</data></edge></graph></graphml>',
    "nested.graphml": GRAPHML.encode(),
    "a.npy": saved(np.save, D),
    "a.npz": saved(np.savez, D),
    "numbers.csv": b"0,1,2,9\n1,0,9,2\n2,9,0,8\n9,2,8,0\n",
    "triangle.txt": b"a b c\nb 1\nc 2 9\nd 9 2 8\n",
    "costs.csv": b"Costs\nWorker,T1,T2,T3\nAda,16,9,14\nBen,15,17,20\nTotal,31,26,34\n",
    "rows.json": b'[["", "x", "y"], ["a", 1, 2], ["b", 3, null]]',
    "nested.json": b'{"a": {"b": 1, "c": 2}, "b": {"c": {"weight": 3}}}',
}
SAMPLES |= {f"other {name}": text.encode() for name, text in TEXTS.items()}
PIECES = [b"", b"9" * 25, b"9" * 5000, *(bytes([byte]) for byte in b'\n\r\t \0\xff",;#%-.0e[<')]
PIECES += b"-1 1e999 nan 4294967297 1000000000000 99999 1.5 weight source".split()
ROUNDS = 120


def mutated(data, chance):
    for _ in range(chance.randint(1, 3)):
        unit = chance.choice([rb"(?s).", rb"[\w.]+|\W", rb"[^\n]*\n?"])
        parts = re.findall(unit, data) or [b""]
        at = chance.randrange(len(parts))
        piece = chance.choice([chance.choice(PIECES), chance.choice(parts)])
        stop = chance.choice([at, at, at + 1, at + 1, at + 1, at + 2, len(parts)])
        data = b"".join([*parts[:at], piece, *parts[stop:]])
    return data


@pytest.mark.filterwarnings("error", "ignore::mwmlab.InputWarning")
@pytest.mark.parametrize("name", SAMPLES)
def test_a_mutated_file_gives_a_graph_or_our_error(read, monkeypatch, name):
    if name == "scanned.txt":
        monkeypatch.setattr("mwmlab.inputs.formats.delimited.table._WORTH_SCANNING", 0)
    assert read(SAMPLES[name], name).m
    chance = random.Random(name)
    messages = []
    for _ in range(ROUNDS // 8 if name == "book.xlsx" else ROUNDS):
        try:
            graph = read(mutated(SAMPLES[name], chance), name)
        except InputError as error:
            messages.append(str(error))
            continue
        assert ((graph.u >= 0) & (graph.u < graph.v) & (graph.v < graph.n)).all()
        assert graph.has_integer_weights or np.isfinite(graph.weight).all()
    assert messages
    assert not any("\n" in message for message in messages)
