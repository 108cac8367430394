"""Seeded graph families and weight models."""

from .families import FAMILIES, GEOMETRIC_FIVE, REFERENCE_GRAPHS, SPARSE_SIX
from .gadgets import Gadget, replicate
from .generation import generate, known_optimum
from .weights import WEIGHT_MODELS

__all__ = [
    "FAMILIES",
    "GEOMETRIC_FIVE",
    "REFERENCE_GRAPHS",
    "SPARSE_SIX",
    "WEIGHT_MODELS",
    "Gadget",
    "generate",
    "known_optimum",
    "replicate",
]
