"""One graph, however a library writes it, gives one optimum, or a message that names the cause."""

import contextlib
import io
import re
import warnings

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import squareform

import mwmlab
from mwmlab import InputError, InputWarning

WORDS = [
    "Oslo",
    "Bern",
    "Riga",
    "Kyiv",
    "Lima",
    "Doha",
    "Suva",
    "Apia",
    "Baku",
    "Male",
    "Rome",
    "Kiel",
    "Graz",
    "Linz",
    "Pisa",
    "Nice",
]
NAMINGS = {
    "none": lambda size, side: None,
    "words": lambda size, side: [
        WORDS[(at + 8 * side) % 16] + "ab"[side] * (at // 8) for at in range(size)
    ],
    "series": lambda size, side: [f"{'WT'[side]}{at + 1}" for at in range(size)],
    "from one": lambda size, side: list(range(1, size + 1)),
    "ids": lambda size, side: [1000 * (side + 1) + 7 * at for at in range(size)],
}
WAYS_OUT = re.compile(r"format.(\"?matrix|\"?edges)|bipartite|header|names|cut short")


def written(frame, folder):
    """The frame as objects and as files."""
    named_rows, named_columns = (not isinstance(axis, pd.RangeIndex) for axis in frame.axes)
    flat = frame.rename_axis("name").reset_index() if named_rows else frame
    texts = {
        "csv": frame.to_csv(),
        "bare csv": frame.to_csv(index=named_rows, header=named_columns),
        "flat csv": flat.to_csv(index=False),
        "german": frame.to_csv(sep=";", decimal=",", index=named_rows, header=named_columns),
        "title": "Spring term\n\n" + frame.to_csv(sep="\t"),
        "printed": frame.to_string(index=named_rows, header=named_columns, float_format=str),
        "R": frame.to_csv(sep=" ", index_label=False, quoting=2, na_rep="NA"),
        "json": frame.to_json(orient="split"),
    }
    if not (named_rows or named_columns):
        np.savetxt(
            stream := io.StringIO(), frame, "%s" if frame.to_numpy().dtype == object else "%.18e"
        )
        texts["savetxt"] = stream.getvalue()
        yield "lists", frame.to_numpy().tolist()
    for name, text in texts.items():
        (folder / name).write_text(text)
        yield name, folder / name
    yield "frame", frame
    yield "flat frame", flat
    yield "read_csv", pd.read_csv(io.StringIO(texts["csv"]))
    yield "index_col", pd.read_csv(io.StringIO(texts["csv"]), index_col=0)
    yield "nullable", frame.convert_dtypes()
    if len(frame) == 4:
        frame.to_excel(folder / "book.xlsx", startrow=2, startcol=1)
        yield "workbook", folder / "book.xlsx"
    with contextlib.suppress(ImportError):
        import polars
        import pyarrow

        plain = flat.rename(columns=str)
        yield "polars", polars.from_pandas(plain)
        yield "arrow", pyarrow.Table.from_pandas(plain)
        frame.rename(columns=str).to_parquet(folder / "table.parquet")
        yield "parquet", folder / "table.parquet"


@pytest.fixture
def seed():
    return 0


def outcome(source):
    """The optimum if there is one, and the message if there is one."""
    convert = mwmlab.read_graph if hasattr(source, "read_text") else mwmlab.as_graph
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", InputWarning)
        try:
            graph = convert(source)
        except InputError as error:
            return None, str(error)
    weight = mwmlab.match(graph, objective="min-weight-max-size").weight
    return weight, " ".join(str(one.message) for one in caught)


def check(frame, optimum, folder, must_solve):
    faults = []
    for name, source in written(frame, folder):
        weight, message = outcome(source)
        if weight != pytest.approx(optimum) and (must_solve or not WAYS_OUT.search(message)):
            faults.append((name, weight, message))
    assert not faults, f"{optimum} for\n{frame}"


def entries(shape, seed):
    values = np.random.default_rng(seed).integers(1, 100, shape)
    return values + 0.25 if seed % 2 else values


@pytest.mark.parametrize("form", ["full", "inf", "blank", "upper zeros", "lower blank"])
@pytest.mark.parametrize(
    ("rows", "columns"),
    [
        *((name, name) for name in NAMINGS),
        ("none", "words"),
        ("words", "none"),
        ("from one", "series"),
    ],
)
def test_a_matrix_within_one_set(tmp_path, rows, columns, form, seed):
    seed += len(rows + columns + form)
    size = [4, 5, 6, 9][seed % 4]
    values = squareform(entries(size * (size - 1) // 2, seed // 4))
    optimum = mwmlab.match(values, objective="min-weight-max-size").weight
    diagonal = np.eye(size, dtype=bool)
    values = {
        "full": values,
        "inf": np.where(diagonal, np.inf, values),
        "blank": np.where(diagonal, np.nan, values),
        "upper zeros": np.tril(values),
        "lower blank": np.where(np.tri(size, k=-1), np.nan, values),
    }[form]
    frame = pd.DataFrame(values, NAMINGS[rows](size, 0), NAMINGS[columns](size, 0))
    check(frame, optimum, tmp_path, must_solve=form == "full" or rows == columns == "words")


@pytest.mark.parametrize("shape", [(3, 3), (4, 4), (3, 5), (4, 3), (7, 5), (12, 10)])
@pytest.mark.parametrize(
    ("rows", "columns"),
    [
        ("none", "none"),
        ("none", "series"),
        ("words", "none"),
        ("words", "words"),
        ("series", "series"),
        ("ids", "words"),
        ("ids", "ids"),
        ("from one", "series"),
    ],
)
def test_rows_against_columns(tmp_path, rows, columns, shape, seed):
    values = entries(shape, seed + len(rows + columns) + sum(shape))
    frame = pd.DataFrame(values, NAMINGS[rows](shape[0], 0), NAMINGS[columns](shape[1], 1))
    optimum = values[linear_sum_assignment(values)].sum()
    check(frame, optimum, tmp_path, must_solve=rows == columns and rows in ("words", "series"))


@pytest.mark.parametrize("size", [3, 4, 5, 8, 30])
@pytest.mark.parametrize("labels", ["from one", "words", "ids"])
@pytest.mark.parametrize("header", [None, ["source", "target", "weight"], ["a", "b", "score"]])
def test_a_list_of_edges(tmp_path, header, labels, size, seed):
    names = NAMINGS[labels](size + 1, 0)
    random = np.random.default_rng(seed + size)
    weights = entries(size, seed + size).tolist()
    edges = [(names[random.integers(v)], names[v], weights[v - 1]) for v in range(1, size + 1)]
    optimum = mwmlab.match(edges, objective="min-weight-max-size").weight
    check(pd.DataFrame(edges, columns=header), optimum, tmp_path, must_solve=header is not None)
