"""Exact matchings of graphs whose edges are never all in memory: solve a core, price the rest."""
