"""A table as LaTeX. The output is ASCII, and needs only the package booktabs."""

import re
import unicodedata
from collections.abc import Sequence

from ...graphs.text import terminal_safe
from ..document import Cell, Table
from .paging import CONTINUED, column_letters, pages, slices

_SMALL_TYPE = r"\smallskip\footnotesize\setlength{\tabcolsep}{4pt}"
# What a page of the class `article` holds of it.
_PAGE_LETTERS = 88
_PAGE_LINES = 46
_PADDING_LETTERS = 2.5
_LEAST_PROSE_LETTERS = 14

_TEXT = {
    **{sign: f"\\{sign}" for sign in "#$%&_{}"},
    # After the end of a row, LaTeX would take these for its arguments.
    **{sign: f"{{{sign}}}" for sign in "[]*"},
    **{"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}"},
    **{"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "`": r"\`{}"},
    **{'"': r"\texttt{\char34}", "–": "--", "—": "---", "…": r"\dots{}", "†": r"\dag{}"},
    **{"\u2018": "{`}", "\u2019": "'", "“": "{``}", "”": "''", "\xa0": "~"},
    **{"ß": r"\ss{}", "ø": r"\o{}", "Ø": r"\O{}", "ł": r"\l{}", "Ł": r"\L{}"},
    **{"æ": r"\ae{}", "Æ": r"\AE{}", "œ": r"\oe{}", "Œ": r"\OE{}", "\u0131": r"\i{}"},
}
_MATH = {
    **{"−": "-", "×": r"\times", "·": r"\cdot", "±": r"\pm", "≥": r"\geq", "≤": r"\leq"},
    **{"≈": r"\approx", "≠": r"\neq", "∞": r"\infty", "√": r"\surd", "→": r"\rightarrow"},
    **{"⌈": r"\lceil", "⌉": r"\rceil", "⌊": r"\lfloor", "⌋": r"\rfloor", "′": "'"},
    **{"°": r"^\circ", "ε": r"\varepsilon", "λ": r"\lambda", "Λ": r"\Lambda", "\u2044": "/"},
}
_GREEK = (
    "alpha beta gamma delta zeta eta theta iota kappa mu nu xi pi rho sigma tau upsilon phi chi "
    "psi omega Gamma Delta Theta Xi Pi Sigma Upsilon Phi Psi Omega"
)
_MATH |= {
    unicodedata.lookup(f"GREEK {'SMALL' if name.islower() else 'CAPITAL'} LETTER {name}"): (
        f"\\{name}"
    )
    for name in _GREEK.split()
}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)
_SCRIPTS = {"<super>": r"\textsuperscript", "<sub>": r"\textsubscript"}


def table_as_latex(table: Table) -> str:
    """A float with the label `tab:NAME`, continued in others if a page cannot hold it.

    What the report shades is bold.
    """
    caption = table.caption.replace("shaded", "bold")
    lines = [r"% Needs \usepackage{booktabs}."]
    heading = [rf"\caption{{{escaped(caption)}}}", rf"\label{{tab:{table.name}}}"]
    for wide in pages(table, _PAGE_LETTERS):
        widths = _widths(wide)
        for part in slices(wide, widths, _PAGE_LINES):
            lines += [r"\begin{table}", r"\centering", *heading, _SMALL_TYPE]
            lines += [_tabular(part, widths), r"\end{table}"]
            heading = [r"\addtocounter{table}{-1}", rf"\caption[]{{{CONTINUED}}}"]
    return "\n".join(lines) + "\n"


def escaped(text: str) -> str:
    r"""A character that pdflatex has no glyph for is given by its code point.

    >>> print(escaped("50% of a_b, ε ≥ 2"))
    50\% of a\_b, $\varepsilon$ $\geq$ 2
    """
    plain = unicodedata.normalize("NFC", terminal_safe(" ".join(text.split())))
    # Two hyphens would become a dash, and two apostrophes a quotation mark.
    parts = re.split(r"(?<=-)(?=-)|(?<=')(?=')", plain)
    return "{}".join("".join(map(_character, part)) for part in parts)


def _character(character: str) -> str:
    if character in _TEXT or character.isascii():
        return _TEXT.get(character, character)
    if character in _MATH:
        return f"${_MATH[character]}$"
    base, *marks = list(unicodedata.normalize("NFD", character))
    if marks and base.isascii() and all(mark in _ACCENTS for mark in marks):
        return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    simpler = unicodedata.normalize("NFKC", character)
    if simpler == character:
        return f"{{[}}U+{ord(character):04X}{{]}}"
    script = _SCRIPTS.get(unicodedata.decomposition(character).partition(" ")[0], "")
    return f"{script}{{{''.join(map(_character, simpler))}}}"


def _tabular(table: Table, widths: list[float]) -> str:
    types = [
        rf"p{{{width / _PAGE_LETTERS:.2f}\linewidth}}" if align == "p" else align
        for align, width in zip(table.align, widths, strict=True)
    ]
    return "\n".join(
        [
            rf"\begin{{tabular}}{{@{{}}{''.join(types)}@{{}}}}",
            r"\toprule",
            _row(table.head, table.align),
            r"\midrule",
            *(_row(row, table.align) for row in table.rows),
            r"\bottomrule",
            r"\end{tabular}",
        ]
    )


def _widths(table: Table) -> list[float]:
    """In letters. Prose columns share the width that the others leave."""
    columns = list(zip(table.align, column_letters(table), strict=True))
    left = _PAGE_LETTERS - sum(width for align, width in columns if align != "p")
    share = max(left / max(table.align.count("p"), 1), _LEAST_PROSE_LETTERS) - _PADDING_LETTERS
    return [min(share, width) if align == "p" else width for align, width in columns]


def _row(cells: Sequence[Cell], align: str) -> str:
    return " & ".join(map(_cell, cells, align)) + r" \tabularnewline"


def _cell(cell: Cell, align: str) -> str:
    text = rf"\textbf{{{escaped(cell.text)}}}" if cell.marked else escaped(cell.text)
    notes = [rf"{{\scriptsize {escaped(line)}}}" for line in cell.note.split("\n") if line.strip()]
    lines = [text, *notes] if text else notes
    if align == "p":
        return r"\raggedright " + r"\newline ".join(lines)
    if len(lines) < 2:
        return "".join(lines)
    stacked = r"\\".join(lines)
    return rf"\begin{{tabular}}[t]{{@{{}}{align}@{{}}}}{stacked}\end{{tabular}}"
