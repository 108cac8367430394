"""`mwmlab algorithms`: list the registry."""


def algorithms() -> None:
    """List the algorithms, with their guarantees, time bounds and options."""
    from mwmlab import ALGORITHMS

    indent = max(map(len, ALGORITHMS)) + 2
    for name, algorithm in ALGORITHMS.items():
        lines = [
            algorithm.description,
            f"ratio {algorithm.guarantee}; time {algorithm.time_bound}",
            f"source: {algorithm.source}",
        ]
        if options := algorithm.parameters.items():
            shown = (key if value is None else f"{key}={value}" for key, value in options)
            lines.append(f"options: {', '.join(shown)}")
        if len(algorithm.objectives) > 1:
            lines.append(f"objectives: {', '.join(algorithm.objectives)}")
        if advice := algorithm.missing():
            lines.append(f"not installed: {advice}")
        print(name.ljust(indent) + f"\n{' ' * indent}".join(lines))
    print("\nn counts the vertices. In a time bound, m stands for edges and vertices together.")
