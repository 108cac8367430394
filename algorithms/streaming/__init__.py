"""The algorithms that read each edge once, in any order, and hold only a few."""
