"""The assignment problem on a whole matrix, for where a core is of no use."""
