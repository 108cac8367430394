// Solves a minimum-cost flow with one of LEMON's solvers, and prints its cost and seconds.
// The input is 64-bit integers: the counts of nodes and arcs, the supplies, and then the arcs'
// tails, heads, capacities and costs. The arcs are sorted by their tails.
#include <lemon/cost_scaling.h>
#include <lemon/network_simplex.h>
#include <lemon/static_graph.h>

#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <vector>

using Digraph = lemon::StaticDigraph;
using Number = long long;

static std::vector<Number> read_numbers(size_t count) {
  std::vector<Number> numbers(count);
  if (std::fread(numbers.data(), sizeof(Number), count, stdin) != count) std::exit(2);
  return numbers;
}

template <class Solver>
static int solve() {
  auto counts = read_numbers(2), supplies = read_numbers(counts[0]);
  auto tails = read_numbers(counts[1]), heads = read_numbers(counts[1]);
  auto capacities = read_numbers(counts[1]), costs = read_numbers(counts[1]);
  std::vector<std::pair<int, int>> arcs;
  for (size_t arc = 0; arc < tails.size(); ++arc) arcs.emplace_back(tails[arc], heads[arc]);
  Digraph graph;
  graph.build(counts[0], arcs.begin(), arcs.end());
  Digraph::NodeMap<int> supply(graph);
  Digraph::ArcMap<int> upper(graph);
  Digraph::ArcMap<Number> cost(graph);
  for (int node = 0; node < counts[0]; ++node) supply[graph.node(node)] = supplies[node];
  for (int arc = 0; arc < counts[1]; ++arc) {
    upper[graph.arc(arc)] = capacities[arc];
    cost[graph.arc(arc)] = costs[arc];
  }
  Solver solver(graph);
  solver.supplyMap(supply).upperMap(upper).costMap(cost);
  auto started = std::chrono::steady_clock::now();
  if (solver.run() != Solver::OPTIMAL) return 1;
  std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - started;
  std::printf("%lld %f\n", solver.template totalCost<Number>(), seconds.count());
  return 0;
}

int main(int, char** arguments) {
  if (std::string(arguments[1]) == "NetworkSimplex") {
    return solve<lemon::NetworkSimplex<Digraph, int, Number>>();
  }
  return solve<lemon::CostScaling<Digraph, int, Number>>();
}
