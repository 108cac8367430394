"""Tables from any source: whether one lists edges or is a matrix, and what its cells mean."""
