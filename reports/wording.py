"""Numbers and lists as the report writes them."""

import math
import re
from collections.abc import Callable, Iterable

import pandas as pd

from ..graphs.text import counted
from .analysis.exponents import Exponent
from .analysis.paired import Interval
from .document import Quantity

NOTHING = "–"
NO_DIFFERENCE = "no difference shown"
_FLOAT_NOISE = 1e-12


def figures(value: float, digits: int = 2) -> str:
    """So many significant digits, with an exponent only at the extremes.

    >>> figures(0.012345), figures(1234.5), figures(0)
    ('0.012', '1,234', '0')
    """
    return Quantity(_rounded(value, digits), {"": value})


def _rounded(value: float, digits: int) -> str:
    if value == 0:
        return "0"
    if not 1e-7 < abs(value) < 1e13:
        return f"{value:.{digits}g}".replace("-", "−", value < 0)
    places = digits - 1 - math.floor(math.log10(abs(float(f"{value:.{digits}g}"))))
    return f"{value:,.{max(places, 0)}f}".replace("-", "−")


def percent(gap: float, bounded: bool = False) -> str:
    """`bounded` marks a gap to a proven bound, which the true one cannot exceed."""
    if gap < 100 * _FLOAT_NOISE:
        return Quantity("0%", {"(%)": gap})
    text = "<0.0001%" if gap < 1e-4 else f"{'≤' if bounded else ''}{figures(gap)}%"
    return Quantity(text, {"(%)": gap})


def duration(seconds: float) -> str:
    text = f"{figures(seconds)} s" if seconds >= 0.1 else f"{figures(1000 * seconds)} ms"
    return Quantity(text, {"(s)": seconds})


def megabytes(size: float) -> str:
    if math.isnan(size):
        return NOTHING
    return Quantity("<0.1 MB" if size < 0.1 else f"{figures(size)} MB", {"(MB)": size})


def partial(text: str) -> str:
    """A figure that lacks some runs. It is not to be computed with, so it keeps no number."""
    parts = text.numbers if isinstance(text, Quantity) else {}
    return Quantity(f"({text})", dict.fromkeys(parts, math.nan))


def ratio(value: float, bounded: bool = False) -> str:
    """Rounded down, so that only an optimum reads as 1.

    >>> ratio(0.99999), ratio(1.0), ratio(0.9, bounded=True)
    ('0.9999', '1', '≥0.9000')
    """
    if math.isnan(value):
        return NOTHING
    if 1 - _FLOAT_NOISE < value < 1.0001:
        return Quantity("1", {"": value})
    if value < -100:
        return figures(value)
    digits = f"{math.floor((value + _FLOAT_NOISE) * 1e4) / 1e4:.4f}".replace("-", "−")
    return Quantity(f"≥{digits}" if bounded else digits, {"": value})


def worst_ratio(runs: pd.DataFrame) -> str:
    if runs["ratio"].isna().all():
        return NOTHING
    worst = runs.loc[runs["ratio"].idxmin()]
    return ratio(worst["ratio"], worst["bounded"])


def mean_ratio(runs: pd.DataFrame) -> str:
    return ratio(runs["ratio"].mean(), runs["bounded"].any())


def guarantee(runs: pd.DataFrame) -> str:
    return promise(runs["guarantee"].min())


def promise(least: float) -> str:
    text = f"{math.floor(least * 1e3 + 1e-7) / 1e3:g}" if least > 0 else "none"
    return Quantity(text, {"": least})


def exponent(fit: Exponent | None) -> str:
    if fit is None:
        return NOTHING
    text = f"{round(fit.value, 2) + 0:.2f} ± {fit.margin:.2f}".replace("-", "−")
    return Quantity(text, {"": fit.value, "±": fit.margin})


def factor(logarithm: float, digits: int = 3) -> str:
    return Quantity(f"{figures(math.exp(logarithm), digits)}×", {"(×)": math.exp(logarithm)})


def factor_range(change: Interval) -> str:
    low, high = math.exp(change.low), math.exp(change.high)
    return Quantity(f"{figures(low, 3)} to {figures(high, 3)}", {"low": low, "high": high})


def points(change: float) -> str:
    """A change of a gap, in percentage points.

    >>> points(0.314), points(-12.3), points(1e-9)
    ('+0.31', '−12', '0')
    """
    text = "0" if abs(change) < 1e-5 else f"{'+' if change > 0 else ''}{figures(change)}"
    return Quantity(text, {"": change})


def points_range(change: Interval) -> str:
    low, high = points(change.low), points(change.high)
    ends = {"low": change.low, "high": change.high}
    return Quantity("" if low == high else f"{low} to {high}", ends)


def failure_counts(runs: pd.DataFrame) -> str:
    """What became of the runs that did not finish, such as "crash in 2 of 6 runs"."""
    counts = runs.loc[~runs["ok"], "status"].value_counts(sort=False)
    kinds = listed(f"{status} in {count:,}" for status, count in counts.items())
    return f"{kinds} of {counted(len(runs), 'run')}" if kinds else ""


def span(low: str, high: str) -> str:
    return high if low == high or high.startswith("<") else f"{low} to {high}"


def span_of(values: Iterable[float], written: Callable[[float], str] = figures) -> str:
    ordered = sorted(values)
    return span(written(ordered[0]), written(ordered[-1]))


def about(count: float) -> str:
    """
    >>> about(39_764), about(78)
    ('40,000', '78')
    """
    return f"{float(f'{count:.2g}'):,.0f}"


def graphs_in(runs: pd.DataFrame) -> str:
    """Such as "9 families of about 40,000 edges and 2 real graphs"."""
    suffix = f" ({runs['objective'].iloc[0]})"
    if runs["instance"].nunique() == 1:
        return runs["instance"].iloc[0].removesuffix(suffix)
    real, generated = runs[runs["kind"] == "real"], runs[runs["kind"] != "real"]
    parts = [counted(real["instance"].nunique(), "real graph")] if len(real) else []
    if len(generated):
        families = [name.removesuffix(suffix) for name in generated["family"].unique()]
        names = listed(families) if len(families) <= 2 else f"{len(families)} families"
        edges = generated["m"].dropna()
        edges = edges if edges.max() > 1.2 * edges.min() else [edges.median()]
        parts.insert(0, f"{names} at about {span_of(edges, about)} edges")
    return " and ".join(parts)


def file_name(text: str) -> str:
    return re.sub(r"[^A-Za-z0-9]+", "-", text).strip("-") or "option"


def listed(items: Iterable[str], most: int | None = None, word: str = "and") -> str:
    """
    >>> listed("abc"), listed("abcd", most=2)
    ('a, b and c', 'a, b and 2 more')
    """
    names = list(items)
    if most is not None and len(names) > most + 1:
        names[most:] = [f"{len(names) - most} more"]
    return f" {word} ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def threads(runs: pd.DataFrame) -> str:
    if runs["threads"].max() > 1:
        return "An algorithm had one thread, unless its name gives the threads."
    return "Every algorithm had one thread."
