"""The same as `flow.cpp`, with OR-Tools. It runs as a script, in a process of its own."""

import sys
import time

import numpy as np
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

if __name__ == "__main__":
    numbers = np.frombuffer(sys.stdin.buffer.read(), np.int64)
    nodes, arcs = numbers[:2]
    flow = SimpleMinCostFlow()
    flow.add_arcs_with_capacity_and_unit_cost(*numbers[2 + nodes :].reshape(4, arcs))
    flow.set_nodes_supplies(np.arange(nodes), numbers[2 : 2 + nodes])
    started = time.perf_counter()
    if flow.solve() != flow.OPTIMAL:
        sys.exit("no optimum")
    print(flow.optimal_cost(), time.perf_counter() - started)
