"""Finds the commits that the working tree is timed against."""

import subprocess
from pathlib import Path

_MAIN_BRANCHES = ("origin/HEAD", "origin/main", "main")


class NoUsableBase(Exception):
    """There is nothing to compare times with. The message says why."""


def find_base(root: Path, requested: str | None) -> str:
    """The commit asked for; else where HEAD left the main branch; else the parent of HEAD."""
    head = _commit(root, "HEAD") if (root / ".git").exists() else None
    if head is None:
        raise NoUsableBase("this is not a git checkout with a commit")
    if requested is not None:
        base = _commit(root, requested)
        if base is None:
            raise NoUsableBase(f"{requested!r} is not a commit of this clone")
    else:
        forks = (_git(root, "merge-base", "HEAD", branch) for branch in _MAIN_BRANCHES)
        fork = next(filter(None, forks), head)
        base = _commit(root, "HEAD^") if fork == head else fork
        if base is None:
            raise NoUsableBase(
                "HEAD has no parent: it is the first commit, or the clone is shallow"
            )
    if file_at(root, base, "api/__init__.py") is None:
        raise NoUsableBase(f"{base[:8]} does not hold the package")
    return base


def file_at(root: Path, commit: str, path: str) -> str | None:
    return _git(root, "show", f"{commit}:{path}")


def _commit(root: Path, name: str) -> str | None:
    return _git(root, "rev-parse", "--verify", "--end-of-options", f"{name}^{{commit}}")


def _git(root: Path, *arguments: str) -> str | None:
    """What git prints, or None if it fails."""
    done = subprocess.run(["git", *arguments], cwd=root, capture_output=True, text=True)
    return None if done.returncode else done.stdout.strip()
