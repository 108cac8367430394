"""Graphs that hold no list of edges: dense matrices, point sets and tables in partitions."""
