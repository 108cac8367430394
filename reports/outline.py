"""Decides what stands where in a report.

The first page answers the questions. What an answer cites follows in a section of its own, and
everything else is in the appendix. A figure or table has a name, by which it is exported. Those of
a second objective end in its name, and a sweep's second instance in `-2`.
"""

import itertools
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from . import wording
from .analysis.evidence import Evidence, evidence_by_objective
from .analysis.results import Results
from .answers import choice, guarantees, overview, settings
from .answers import growth as growth_answer
from .answers import progress as progress_answer
from .document import Answer, Block, Citation, Figure, Section, Table, Text, citation, paragraph
from .sections import (
    adversarial,
    algorithms,
    failures,
    growth,
    head_to_head,
    instances,
    matrices,
    method,
    parameters,
    profiles,
    progress,
    published,
    quality,
    real_graphs,
    rounds,
    trade_off,
)
from .view import View

_TOPICS = {
    "Head to head": (head_to_head, instances, trade_off, profiles, progress),
    "Ratios by family": (quality,),
    "Growth in detail": (growth,),
    "Parameters": (parameters,),
    "Rounds": (rounds,),
    "Adversarial graphs": (adversarial,),
    "Real graphs and matrices": (real_graphs, matrices),
    "Published figures": (published,),
}
# So few figures and tables share one section, since headings would only scatter them.
_FEW = 6
# The answers' sections stay short by leaving tables of more cells than this to the appendix.
_MOST_CELLS = 150


def sections_of(results: Results, view: View | None = None) -> list[Section]:
    """Of the runs that are given: `view.only` is not applied here."""
    view = view or View()
    parts = list(evidence_by_objective(results, view.baseline, view.x, view.y))
    lead = max(parts, key=lambda part: (part.overall is not None, bool(part.users)))
    summary: list[Block] = [Text("warning", text) for text in overview.warnings(results, parts)]
    summary += overview.what_was_run(results, view.conditions)
    further, pointers = [], []
    taken: set[Citation] = set()
    for part in parts:
        suffix = _suffix(part)
        topics = {title: list(_blocks(title, part, taken)) for title in _TOPICS}
        answers = [
            replace(answer, cites=[(kind, name + suffix) for kind, name in answer.cites])
            for answer in _answers(part)
        ]
        if part is lead:
            summary += [_told(answer) for answer in answers]
            body, appendix = _arranged(answers, topics)
        else:
            # The first page gets one answer of a further objective, and the appendix the rest.
            pointers += [_told(one, f"And for {part.objective}?") for one in answers[:1]]
            inner = _blocks_of(itertools.chain(*_arranged(answers, topics)))
            shown = set(map(citation, _shown(inner)))
            told = [_told(one) for one in answers[1:] if shown.intersection(one.cites)]
            further.append(Section(f"For {part.objective}", [*told, *inner]))
    body = [Section("The algorithms", [algorithms.introductions(results)]), *body]
    appendix += [*further, Section("Failed and skipped runs", list(failures.blocks(results)))]
    if len(_shown(_blocks_of([*body, *appendix]))) <= _FEW:
        body, appendix = [*body, *appendix], []
    body, appendix = _gathered("Results", body), _gathered("Further results", appendix)
    closing = [*method.blocks(results), *_on_request([*body, *appendix]), *method.spec(results)]
    appendix.append(Section("Method and machine", closing))
    return [
        Section("Summary", [*summary, *pointers]),
        *body,
        *(replace(section, in_appendix=True) for section in appendix if section.blocks),
    ]


def exhibits(results: Results, view: View) -> Iterator[Figure | Table]:
    """Every figure and table of the report, each made only when it is reached."""
    parts, taken = evidence_by_objective(results, view.baseline, view.x, view.y), set[Citation]()
    topics = (_blocks(title, p, taken) for p in parts for title in _TOPICS)
    shared = [algorithms.introductions(results)], failures.blocks(results), method.blocks(results)
    for blocks in itertools.chain(topics, shared):
        yield from (block for block in blocks if not isinstance(block, Text))


def _answers(evidence: Evidence) -> list[Answer]:
    """In the paper's order. Of a user's algorithm or a further objective, the comparison leads."""
    questions = [guarantees, growth_answer, settings, progress_answer]
    is_compared_first = evidence.users or evidence.objective != "max-weight"
    questions.insert(0 if is_compared_first else len(questions), choice)
    return [answer for question in questions if (answer := question.answer(evidence))]


def _told(answer: Answer, question: str = "") -> Text:
    return Text("answer", " ".join(answer.sentences), answer.cites, question or answer.question)


def _arranged(
    answers: Sequence[Answer], topics: Mapping[str, list[Block]]
) -> tuple[list[Section], list[Section]]:
    """A section for each answer with what it cites, and one for each topic with the rest."""
    movable = {
        citation(block): block
        for block in _shown(block for blocks in topics.values() for block in blocks)
        if isinstance(block, Figure) or len(block.rows) * len(block.head) <= _MOST_CELLS
    }
    body, moved = [], set[int]()
    for answer in answers:
        cited = [movable.pop(key) for key in answer.cites if key in movable]
        moved.update(map(id, cited))
        if cited:
            body.append(Section(answer.title, [*map(paragraph, answer.remarks), *cited]))
    rest = [
        Section(title, list(_without_orphans([b for b in blocks if id(b) not in moved])))
        for title, blocks in topics.items()
    ]
    return body, rest


def _without_orphans(blocks: list[Block]) -> Iterator[Block]:
    """Drops the text that introduces figures and tables, where none of them is left to show."""
    for index, block in enumerate(blocks):
        is_needed = not isinstance(block, Text)
        for later in blocks[index + 1 :]:
            if isinstance(later, Text) and later.kind == "heading":
                break
            is_needed = is_needed or bool(_shown([later]))
        if is_needed:
            yield block


def _gathered(title: str, sections: list[Section]) -> list[Section]:
    blocks = _blocks_of(sections)
    return [Section(title, blocks)] if len(_shown(blocks)) <= _FEW else sections


def _blocks_of(sections: Iterable[Section]) -> list[Block]:
    return [block for section in sections for block in section.blocks]


def _shown(blocks: Iterable[Block]) -> list[Figure | Table]:
    return [block for block in blocks if not isinstance(block, Text) and not block.is_redundant]


def _on_request(sections: Sequence[Section]) -> Iterator[Text]:
    hidden = [b for b in _blocks_of(sections) if not isinstance(b, Text) and b.is_redundant]
    clauses = [
        f"{flag} gives {wording.listed(names)}"
        for kind, flag in ((Table, "--table"), (Figure, "--figure"))
        if (names := [block.name for block in hidden if isinstance(block, kind)])
    ]
    if clauses:
        yield paragraph(
            "Some tables and figures would add little here, and are written only on request. With "
            f"mwmlab report, {'; '.join(clauses)}."
        )


def _suffix(part: Evidence) -> str:
    return "" if part.is_first else f"-{wording.file_name(part.objective)}"


def _blocks(topic: str, part: Evidence, taken: set[Citation]) -> Iterator[Block]:
    """Every figure and table with a name of its own, though two options may give the same."""
    for block in (block for module in _TOPICS[topic] for block in module.blocks(part)):
        if isinstance(block, Text):
            yield block
            continue
        name = block.name + _suffix(part)
        while (type(block), name) in taken:
            name += "-more"
        taken.add((type(block), name))
        yield replace(block, name=name)
