import sys

from ..runner import run
from .stopwatch import GraphBench
from .targets import TARGETS


def main(arguments: list[str] | None = None) -> int:
    options = {"--base": {"help": "the commit that the release targets are held against"}}
    return run(TARGETS, arguments, options, GraphBench())


if __name__ == "__main__":
    sys.exit(main())
