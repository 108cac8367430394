"""The recorded reference commit, and the changes in time that have been accepted since."""

import json
from pathlib import Path
from typing import Any

from mwmlab.graphs.atomic import write_atomically

from . import timing
from .history import NoUsableBase, file_at, find_base
from .timing import Rival

RECORD = "benchmarks/gate/reference.json"


def the_reference(root: Path, was_asked_for: bool) -> Rival:
    record = _record(root)
    commit = find_base(root, record["commit"])
    return Rival(f"the reference {commit[:8]}", commit, _factors(record), was_asked_for)


def the_base(root: Path, requested: str | None) -> Rival:
    """Against a base, only what has been accepted since that base counts."""
    commit, record = find_base(root, requested), _record(root)
    earlier = json.loads(file_at(root, commit, RECORD) or "{}")
    before = _factors(earlier) if earlier.get("commit") == record["commit"] else {}
    since = {name: max(now / before.get(name, 1), 1) for name, now in _factors(record).items()}
    return Rival(f"the base {commit[:8]}", commit, since, requested is not None)


def accept(root: Path, algorithm: str, reason: str) -> float:
    """Record how long the algorithm takes now, on the graph where it has lost most."""
    record, rival = _record(root), the_reference(root, was_asked_for=True)
    outcomes = timing.measure(root, rival, [algorithm], suspicious=0).values()
    ratios = [outcome for outcome in outcomes if isinstance(outcome, float)]
    if not ratios:  # It is newer than the reference, so its factor counts from the base.
        base = the_base(root, None)
        outcomes = timing.measure(root, base, [algorithm], suspicious=0).values()
        so_far = _factors(record).get(algorithm, 1) / base.accepted.get(algorithm, 1)
        ratios = [so_far * outcome for outcome in outcomes if isinstance(outcome, float)]
    if not ratios:
        raise NoUsableBase(f"neither the reference nor the base can run {algorithm}")
    factor = round(max(ratios), 2)
    record["accepted"][algorithm] = {"factor": factor, "reason": reason}
    write_atomically(root / RECORD, json.dumps(record, indent=2, ensure_ascii=False) + "\n")
    return factor


def _record(root: Path) -> dict[str, Any]:
    return json.loads((root / RECORD).read_text(encoding="utf-8"))


def _factors(record: dict[str, Any]) -> dict[str, float]:
    return {name: entry["factor"] for name, entry in record["accepted"].items()}
