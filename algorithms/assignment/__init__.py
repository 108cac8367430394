"""The assignment problem: the rows of a dense matrix against its columns."""
