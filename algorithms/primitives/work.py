"""The `work` counter's share for loops whose length is known without running them.

A unit is one turn of a loop, or one item of a NumPy pass.
"""


def adjacency_work(n: int, m: int) -> int:
    """Both ends of each edge are counted and then listed; the starts are zeroed and summed."""
    return 4 * m + 2 * n
