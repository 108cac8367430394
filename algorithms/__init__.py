"""One interface, the solvers behind it, and their certificates."""

from .errors import InfeasibleError, MissingPeerError, NotApplicableError, VerificationError
from .interface import Algorithm, Solution
from .match import match
from .objective import Objective
from .proofs.verification import verify
from .registry import ALGORITHMS
from .result import Result

__all__ = [
    "ALGORITHMS",
    "Algorithm",
    "InfeasibleError",
    "MissingPeerError",
    "NotApplicableError",
    "Objective",
    "Result",
    "Solution",
    "VerificationError",
    "match",
    "verify",
]
