"""Graphs from Python objects: frames, matrices and other libraries' graphs."""
