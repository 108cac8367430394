"""What the header of a sheet of ranked choices says: which columns hold them, and who chose."""

import re
from collections import defaultdict
from collections.abc import Sequence

from ...graphs.text import name_key

_ORDINALS = "first second third fourth fifth sixth seventh eighth ninth tenth"
_CARDINALS = "one two three four five six seven eight nine ten"
_RANKS = {
    word: rank for words in (_ORDINALS, _CARDINALS) for rank, word in enumerate(words.split(), 1)
} | {"top": 1, "erst": 1, "zweit": 2, "dritt": 3}
_RANK = rf"(\d{{1,3}}|{'|'.join(_RANKS)})(?:st|nd|rd|th|e|er|es|a|o)?"
_CHOICE = r"(?:choice|pref\w*|wish|rank|ranking|pick|priority|wahl|wunsch|choix|v(?:oe|œ)u|keuze)s?"
# Under Option 1 and Option 2, costs may stand as well.
_OPTION = rf"(?:{_CHOICE}|option|opci[oó]n|selection)s?"
_ANY_OPTION = re.compile(_OPTION)
_ABOUT_A_CHOICE = re.compile(r"\b(why|reason\w*|comments?|explain|motivation)\b")
_WORD_BREAK = re.compile(r"[\W_]+|(?<=[a-z])(?=[A-Z])|(?<=[^\W\d])(?=\d)|(?<=\d)(?=[A-Z][a-z]{2})")
# From the best name for a person to the worst.
_PERSONS = [
    re.compile(pattern)
    for pattern in (
        r"(?!.*(user|project|supervisor|teacher|parent|school|class)).*(name|nom|nombre|naam)",
        r"(student|person|participant|applicant|candidate|pupil|member|employee|camper|who)s?",
        r"(student|person|participant|applicant|candidate|user|roll|reg)\w*(id|no|number)|netid",
        r".*(mail|username).*",
        r"(team|group)(id|no|number)?|id|no",
    )
]
_TIME_NAME = re.compile(r".*(time|date|stamp|zeit|horodat).*")
_TIME = re.compile(r"\d{1,4}[-/.]\d{1,2}([-/.]\d{1,4})?[ T,]+\d\d?:\d\d.*|\d{1,4}([-/.]\d{1,4}){2}")


def ranked_columns(names: Sequence[str], words: str = _CHOICE) -> list[int]:
    """The columns called like Pref1, choice 2 or Third Choice, by rank. One alone is no series.

    >>> ranked_columns(["Name", "2nd choice", "Why your first choice?", "First choice"])
    [3, 1]
    """
    before = rf"\b{_RANK}(?: \w+){{0,2}}? ?{words}\b"
    after = rf"\b{words}(?: no| nr| number)? {_RANK}\b"
    columns: dict[int, int] = {}
    for at, text in enumerate(map(_spaced, names)):
        # In "Q3. Your top 3 choices [choice 1]", the last rank counts.
        ranks = re.findall(after, text) or re.findall(before, text)
        if ranks and not _ABOUT_A_CHOICE.search(text):
            columns.setdefault(_number(ranks[-1]), at)
    return _in_series(columns)


def option_columns(names: Sequence[str]) -> list[int]:
    """The same for names such as Option 1 and Option 2."""
    return ranked_columns(names, _OPTION)


def numbered_columns(names: Sequence[str]) -> list[int]:
    """The longest series of names that differ only in a rank, such as Project 1 and Project 2."""
    series: dict[str, dict[int, int]] = defaultdict(dict)
    for at, text in enumerate(map(_spaced, names)):
        ranks = list(re.finditer(rf"\b{_RANK}\b", text))
        if ranks and "name" not in text:
            stem = text[: ranks[-1].start()] + text[ranks[-1].end() :]
            series[stem].setdefault(_number(ranks[-1][1]), at)
    return max(map(_in_series, series.values()), key=len, default=[])


def may_name_choices(text: str) -> bool:
    """A quick test on the text of a table's first rows, which most other tables fail."""
    return bool(_ANY_OPTION.search(text.casefold()))


def names_choices(name: str) -> bool:
    text = _spaced(name)
    is_personal = re.search(r"name|pronoun|contact", text) or _ABOUT_A_CHOICE.search(text)
    return bool(re.search(rf"\b{_OPTION}\b", text)) and not is_personal


def stated_rank(cell: str) -> int | None:
    """The rank in a cell of a form's grid, such as "2nd choice"."""
    found = re.fullmatch(
        rf"{_RANK}(?: {_OPTION})?|{_OPTION} {_RANK}", _spaced(cell.removesuffix(".0"))
    )
    return _number(found[1] or found[2]) if found else None


def person_rank(name: str) -> int:
    """How well a column of this name tells who chose: 0 is best."""
    key = name_key(name)[:200]
    return next((at for at, known in enumerate(_PERSONS) if known.fullmatch(key)), len(_PERSONS))


def names_a_person(name: str) -> bool:
    return "@" not in name and person_rank(name) < len(_PERSONS)


def is_time(name: str, cell: str) -> bool:
    is_named = _TIME_NAME.fullmatch(name_key(name)[:200]) and not names_a_person(name)
    return bool(is_named or _TIME.fullmatch(cell))


def _spaced(name: str) -> str:
    return " ".join(_WORD_BREAK.sub(" ", name[-300:]).casefold().split())


def _number(rank: str) -> int:
    return _RANKS.get(rank) or int(rank)


def _in_series(columns: dict[int, int]) -> list[int]:
    """The columns of the ranks from 0 or 1 on, as far as they run without a gap."""
    ranks = sorted(columns)
    run = [rank for at, rank in enumerate(ranks) if rank == ranks[0] + at]
    return [columns[rank] for rank in run] if len(run) > 1 and run[0] <= 1 else []
