"""The audit that every reading passes through: is this graph odd for what its input held?

Each check compares the draft with the graph, and words a doubt that names the option for the
likelier reading. Only the first doubt is given, since its hint leads to the next. What the input
declares, or the caller has stated, is not doubted. A check looks at a sample, or at all rows only
once something has shown, so an ordinary input pays little.
"""

import re
from collections.abc import Callable, Hashable, Sequence

import numpy as np
from numpy.typing import NDArray

from ..graphs import Graph
from ..graphs.implicit.coordinates import is_id_name
from ..graphs.implicit.dense import DenseGraph
from ..graphs.labels import Numbers, Sides
from ..graphs.notes import Doubt, Marker, listed, warn
from ..graphs.text import counted, name_key, quoted
from ..graphs.weights import is_marked
from .drafts import DenseEntries, Draft, EdgeRows, EdgeTable, SparseEntries
from .options import ReadOptions
from .spelling import arcs_hint, option, sizes_hint, two_sets_hint
from .tables import patterns
from .tables.columns import (
    are_end_names,
    is_size_name,
    is_weight_name,
    name_two_kinds,
    numbers_rows,
)
from .tables.shape import rival_doubt

_SAMPLE = 4096
# In real networks, up to a fifth of the edges have unlike weights in their two directions, and
# some vertices have a loop. In a list this short, a single such edge is odd.
_ODD_SHARE = 1 / 4
_SHORT_LIST = 50
# In fewer rows, a star or the weights 1, 2, 3 are an example that someone typed.
_FEWEST_TELLING_ROWS = 6
_COORDINATES = re.compile(r"\bx y( z)?$|\blat(itude)? l(on|ng)|\bl(on|ng)\w* lat")
_SPREADSHEET_ERRORS = ("#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!")


def audit(draft: Draft, graph: Graph, options: ReadOptions) -> list[str]:
    """The first doubt, if any, and a `Marker` for each weight that may stand for no edge."""
    if isinstance(draft, Graph) or draft.is_declared:
        return []
    checks: list[Callable[..., str | None]] = []
    is_one_set = not isinstance(graph.labels, Sides) and options.arcs is None
    is_doubted = any(isinstance(note, Doubt) for note in (*draft.notes, *graph.notes))
    if not isinstance(draft, EdgeRows):
        checks = [_diagonal_is_dropped] if is_one_set else [_sizes_are_matched, _edges_lie_across]
    else:
        checks += [_columns_are_coordinates]
        if draft.table is not None and options.columns is None and not is_doubted:
            checks += [_an_end_has_few_values, _weights_are_no_weights, _numbers_are_unused]
            checks += [_rows_look_like_a_matrix, _an_error_is_a_name]
        if is_one_set:
            checks += [_two_sets_share_numbers, _loops_are_dropped, _directions_differ]
        if options.arcs is None:
            checks += [_most_rows_are_merged]
    doubt = next(filter(None, (check(draft, graph, options) for check in checks)), None)
    return [*([Doubt(doubt)] if doubt else []), *_markers(draft, graph)]


def doubts_of_answer(graph: Graph, pair_weights: NDArray) -> list[str]:
    """A doubt for each weight that may stand for no edge, and that the answer relies on."""
    doubts: list[str] = []
    for note in graph.notes:
        if isinstance(note, Marker):
            count = int(np.count_nonzero(_floats(pair_weights) == note.value))
            # A few pairs may really cost nothing.
            if count and (note.value or 2 * count >= len(pair_weights)):
                doubts.append(Doubt(f"{note}, and the answer has it in {counted(count, 'pair')}"))
    return doubts


def warn_of_answer(graph: Graph, pair_weights: NDArray) -> None:
    if graph.notes and (doubts := doubts_of_answer(graph, pair_weights)):
        warn("; ".join(doubts))


# Matrices.


def _sizes_are_matched(draft: DenseEntries, graph: Graph, options: ReadOptions) -> str | None:
    """Such a column stands at the edge of the matrix, and so does such a row."""
    if not isinstance(sides := graph.labels, Sides):
        return None
    for names, others in ((sides.columns, "rows"), (sides.rows, "columns")):
        for name in () if isinstance(names, range) else (*names[:-4:-1], *names[:3]):
            if is_size_name(name):
                return f"matched {quoted(name)} like the others; {sizes_hint(str(name), others)}"
            if others == "rows" and is_id_name(name):
                return (
                    f"matched the column {quoted(name)} like the others; remove it if it is an id"
                )
    return None


def _edges_lie_across(draft: DenseEntries, graph: Graph, options: ReadOptions) -> str | None:
    names = graph.labels.rows if isinstance(graph.labels, Sides) else ()
    if options.format or isinstance(names, range) or len(names) != 3:
        return None
    if not (are_end_names(names[0], names[1]) and is_weight_name(names[2])):
        return None
    return f"read the rows {listed(names)} as a matrix; if each column is an edge, transpose it"


def _diagonal_is_dropped(
    draft: DenseEntries | SparseEntries, graph: Graph, options: ReadOptions
) -> str | None:
    if any(isinstance(note, Doubt) for note in graph.notes):  # It names the same option.
        return None
    if isinstance(draft, SparseEntries):
        diagonal = draft.values[draft.rows == draft.columns]
    elif draft.diagonal is None:
        diagonal = draft.matrix.diagonal()
        diagonal = diagonal.compressed() if isinstance(diagonal, np.ma.MaskedArray) else diagonal
    else:
        diagonal = draft.diagonal
    if _is_idle(diagonal, graph, options):
        return None
    return f"dropped the diagonal, though it holds ordinary values ({two_sets_hint()})"


def _is_idle(loops: NDArray, graph: Graph, options: ReadOptions) -> bool:
    """Whether loops weigh nothing, or all the same whole number at an end of the weights' range."""
    if not np.count_nonzero(loops):
        return True
    values = _floats(loops[~is_marked(loops, options.no_edge)])
    if not len(values := values[np.isfinite(values)]):
        return True
    low, high = _weight_range(graph)
    rounding = 1e-6 * max(abs(low), abs(high))  # as when distances come from dot products
    least, most, level = values.min(), values.max(), np.round(values[0])
    if not (level - rounding <= least and most <= level + rounding):
        return False
    is_extreme = not low < level < high and not low == level == high and (low or high)
    return level == 0 or bool(is_extreme and 2 * len(values) > graph.n > 1)


# Lists of edges: were the right columns read?


def _columns_are_coordinates(draft: EdgeRows, graph: Graph, options: ReadOptions) -> str | None:
    if draft.table is None or options.wants_edges or not draft.table.head:
        return None
    if not _COORDINATES.search(
        " ".join(map(name_key, (draft.table.tail, draft.table.head, draft.table.weight))).strip()
    ):
        return None
    return f"read coordinates as edges; {option('points', True)} reads a point from each row"


def _an_end_has_few_values(draft: EdgeRows, graph: Graph, options: ReadOptions) -> str | None:
    table, (tails, heads, labels) = _table(draft), draft.ends
    is_stated = isinstance(labels, Sides) or are_end_names(table.tail, table.head)
    if is_stated or len(tails) < _FEWEST_TELLING_ROWS:
        return None
    for name, which, ends in ((table.tail, "first", tails), (table.head, "second", heads)):
        if len(few := set(ends[:20].tolist())) <= 2 and len(few := set(np.unique(ends))) <= 2:
            column = f"the column {quoted(name)}" if name else f"the {which} end"
            values = " and ".join(quoted(labels[end]) for end in sorted(few))
            return f"{column} of the edges holds only {values}; {_choosing_columns()}"
    return None


def _weights_are_no_weights(draft: EdgeRows, graph: Graph, options: ReadOptions) -> str | None:
    weights, is_stated = draft.weights, options.weight is not None
    if weights is None or is_stated or is_weight_name(_table(draft).weight):
        return None
    first = _floats(weights[:_SAMPLE])
    if len(first) >= _FEWEST_TELLING_ROWS and patterns.is_counter(first):
        return f"the weights only count the rows; {_choosing_columns()}"
    if len(first) > 2 and patterns.are_dates(first) and patterns.are_whole(first):
        return f"the weights look like years or times; {_choosing_columns()}"
    return None


def _numbers_are_unused(draft: EdgeRows, graph: Graph, options: ReadOptions) -> str | None:
    """Dates, and the numbers of the rows, are what lists of edges usually carry besides."""
    table = _table(draft)
    if options.weight is not None or is_weight_name(table.weight):
        return None
    others = [
        name
        for name, values in table.unused.items()
        if not (numbers_rows(str(name)) or patterns.are_dates(values))
        and not (len(values) > 2 and patterns.is_counter(values))
    ]
    if not others:
        return None
    unused = f"left the numbers in the column{'s' * (len(others) > 1)} {listed(others)} unused"
    return f"{unused}; if they are the weights, say {option('weight', others[0])}"


def _rows_look_like_a_matrix(draft: EdgeRows, graph: Graph, options: ReadOptions) -> str | None:
    """Three columns of like numbers, whose first two do not use up the numbers from 0 or 1 on."""
    table, (tails, heads, labels) = _table(draft), draft.ends
    is_named = are_end_names(table.tail, table.head) or is_weight_name(table.weight)
    if draft.weights is None or options.wants_edges or is_named or len(tails) < 8:
        return None
    if draft.weights.dtype.kind != "i" or (numbers := _label_numbers(labels)) is None:
        return None
    uses_up = isinstance(labels, Sides) or graph.n >= 0.75 * numbers.max()
    if uses_up and 0 <= numbers.min() <= 3 and len(tails) in (graph.m, 2 * graph.m):
        return None
    ends = numbers[np.column_stack((tails[:_SAMPLE], heads[:_SAMPLE]))]
    columns = np.column_stack((ends, draft.weights[:_SAMPLE]))
    sizes = np.median(columns, axis=0), np.ptp(columns, axis=0)
    are_alike = all(size.max() <= 2.5 * size.min() for size in sizes)
    are_sorted = patterns.are_in_order(ends) or (ends[:, 0] > ends[:, 1]).all()
    return rival_doubt("matrix") if are_alike and not are_sorted else None


def _an_error_is_a_name(draft: EdgeRows, graph: Graph, options: ReadOptions) -> str | None:
    labels = draft.ends.labels
    for names in (labels.rows, labels.columns) if isinstance(labels, Sides) else (labels,):
        for error in _SPREADSHEET_ERRORS if type(names) is tuple else ():
            if error in names:
                return f"took the spreadsheet's error {error} as a name; mend or remove its rows"
    return None


# Lists of edges: are the ends one set, and are the edges undirected?


def _two_sets_share_numbers(draft: EdgeRows, graph: Graph, options: ReadOptions) -> str | None:
    """Worker 1 is not task 1. Nor is row 1 column 1, under the OR-Library's line with the size."""
    table, (tails, heads, labels) = _table(draft), draft.ends
    rows = len(tails)
    are_two_kinds = name_two_kinds(table.tail, table.head)
    if not (are_two_kinds or table.title.isdecimal()):
        return None
    if not rows or (numbers := _label_numbers(labels)) is None:
        return None
    (first, last), (other_first, other_last) = (
        (own.min(), own.max()) for own in (numbers[tails], numbers[heads])
    )
    is_mirrored = rows == 2 * graph.m and graph.lightest is graph.weight
    if are_two_kinds and (first == other_first or graph.m < rows):
        kinds = table.tail, table.head
    elif first == other_first == 1 and last == other_last == graph.n and not is_mirrored:
        kinds = "row", "column"
    else:
        return None
    same = "took {0} {2:.0f} and {1} {2:.0f} as one vertex".format(*kinds, max(first, other_first))
    return f"{same} ({_keeping_apart(draft)} keeps them apart)"


def _loops_are_dropped(draft: EdgeRows, graph: Graph, options: ReadOptions) -> str | None:
    table, (tails, heads, _) = _table(draft), draft.ends
    if len(tails) == graph.m or not (count := np.count_nonzero(is_loop := tails == heads)):
        return None
    weights = np.ones(count) if draft.weights is None else draft.weights[is_loop]
    is_network = are_end_names(table.tail, table.head) and not name_two_kinds(
        table.tail, table.head
    )
    if _is_idle(weights, graph, options) or (is_network and count < _ODD_SHARE * graph.n):
        return None
    return (
        "a self loop has an ordinary weight; if the two ends of an edge are from different sets, "
        f"{_keeping_apart(draft)} keeps them apart"
    )


def _directions_differ(draft: EdgeRows, graph: Graph, options: ReadOptions) -> str | None:
    if graph.lightest is graph.weight:
        return None
    differs, fewest = graph.lightest != graph.weight, _ODD_SHARE * graph.m * (graph.m > _SHORT_LIST)
    if np.count_nonzero(differs) < fewest:
        return None
    arcs = draft.ends.tails.astype(np.int64) * graph.n + draft.ends.heads
    u, v = graph.u[differs].astype(np.int64), graph.v[differs].astype(np.int64)
    count = np.count_nonzero(np.isin(u * graph.n + v, arcs) & np.isin(v * graph.n + u, arcs))
    if count < max(fewest, 1):
        return None
    return (
        f"the two directions of {counted(int(count), 'edge')} differ, and the better counts "
        f"({option('arcs', 'best')}); {arcs_hint()}; {_keeping_apart(draft)} makes two sets "
        "of the ends"
    )


def _most_rows_are_merged(draft: EdgeRows, graph: Graph, options: ReadOptions) -> str | None:
    """More than listing each edge in both directions would explain."""
    tails, heads, _ = draft.ends
    if len(tails) <= 2 * graph.m + 1:
        return None
    is_edge = tails != heads
    if draft.weights is not None:
        is_edge &= ~is_marked(draft.weights, options.no_edge)
    if (rows := np.count_nonzero(is_edge)) <= 2 * graph.m + 1:
        return None
    merged = f"{rows:,} rows make only {counted(graph.m, 'edge')}, each with its best weight"
    other_columns = "" if draft.table is None else f", or else {_choosing_columns()}"
    return f"{merged} ({option('arcs', 'best')}); {option('arcs', 'sum')} adds them{other_columns}"


# Weights that may stand for no edge.


def _markers(draft: EdgeRows | SparseEntries | DenseEntries, graph: Graph) -> list[str]:
    """Only in a matrix or a table, whose every cell had to be filled with something."""
    is_table = isinstance(draft, EdgeRows) and draft.table is not None
    if not graph.m or not (is_table or isinstance(draft, DenseEntries)):
        return []
    low, high = _weight_range(graph)
    if not ((low <= 0 and patterns.is_round(low)) or (high >= 99 and patterns.is_round(high))):
        return []
    if isinstance(graph, DenseGraph):
        rows, columns = (slice(None, None, 1 + size // 64) for size in graph.shape)
        sample = graph.whole(lightest=False)[rows, columns].ravel()
    else:
        sample = _floats(graph.weight[:: 1 + graph.m // _SAMPLE])
    # A quick look, before the values are sorted: mostly others lie close to both extremes.
    is_low_apart = low < 0 or (low == 0 and 4 * np.count_nonzero(sample == 0) >= len(sample))
    if not is_low_apart and (high < 99 or np.count_nonzero((high / 2 < sample) & (sample < high))):
        return []
    missed = [end for end in (low, high) if end not in sample]
    found: list[str] = []
    for value in patterns.markers(np.append(sample, missed)):
        # A list leaves out what is no edge, so there it takes more than one odd weight.
        if not is_table or (value and np.count_nonzero(_floats(graph.weight) == value) > 1):
            shown = int(value) if abs(value) < 2**53 else value
            way_out = f"{option('no_edge', shown)} if it means no edge"
            found.append(marker := Marker(f"the weight {shown} stands apart (say {way_out})"))
            marker.value = value
    return found


def _table(draft: EdgeRows) -> EdgeTable:
    return draft.table or EdgeTable()


def _keeping_apart(draft: EdgeRows) -> str:
    """Asked only for two sets, a table of numbers without telling names may be read as a matrix."""
    table, two_sets = _table(draft), option("bipartite", True)
    if draft.table is None or table.title or is_weight_name(table.weight):
        return two_sets
    return f"{option('format', 'edges')} with {two_sets}"


def _choosing_columns() -> str:
    return (
        f"keep only the columns of the ends and the weight, or name them with {option('columns')}"
    )


def _weight_range(graph: Graph) -> tuple[float, float]:
    if not graph.m:
        return 0.0, 0.0
    if isinstance(graph, DenseGraph):
        if graph.is_symmetric:
            return graph.weight_range(lightest=False)
        return graph.weight_range(lightest=True)[0], graph.weight_range(lightest=False)[1]
    low, high = _floats(np.array([graph.lightest.min(), graph.weight.max()], graph.weight.dtype))
    return float(low), float(high)


def _floats(weights: NDArray) -> NDArray[np.float64]:
    """Integers of any size, as nearly as floats hold them."""
    return (weights.clip(-1e308, 1e308) if weights.dtype == object else weights).astype(np.float64)


def _label_numbers(labels: Sequence[Hashable]) -> NDArray[np.float64] | None:
    """The label of each vertex, if there are some and all are integers."""
    if isinstance(labels, range):
        return np.arange(labels.start, labels.stop, dtype=np.float64) if labels else None
    if isinstance(labels, Numbers):
        return labels.as_array().astype(np.float64)
    names = [*labels.rows, *labels.columns] if isinstance(labels, Sides) else labels
    if not names or type(names[0]) is not int or set(map(type, names)) != {int}:
        return None
    return _floats(np.array(list(names)))
