def ring(m):
    """A ring with rising weights."""
    return [(vertex, (vertex + 1) % m, vertex + 1) for vertex in range(m)]
