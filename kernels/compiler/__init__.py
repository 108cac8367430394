"""From a marked function to machine code, with Numba. Only `dispatchers` is always needed."""
