"""Largest matchings, by phases of shortest augmenting paths (Gabow 2017)."""
