// Runs LEMON's matching on each graph that arrives on standard input. lemon_peer.py is the
// other end. All numbers are binary, in the machine's byte order:
//   in:  Request, int32 u[m], int32 v[m], int64 or double weight[m]
//   out: double seconds, int32 mate[n]; all mates are -1 when no perfect matching exists
// On Linux it ends by telling, on standard error, the memory that it added to its first input.

#define LEMON_ONLY_TEMPLATES
#include <lemon/matching.h>
#include <lemon/smart_graph.h>
#include <pthread.h>

#include <chrono>
#include <csignal>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <string>
#include <vector>
#ifdef __linux__
#include <sys/prctl.h>
#endif

using Graph = lemon::SmartGraph;
using Clock = std::chrono::steady_clock;

enum Objective { kMaxWeight, kMinWeightPerfect, kMaxSize };

struct Request {
  int64_t n, m, real_weights, objective;
};

[[noreturn]] void fail(const char* reason) {
  std::fputs(reason, stderr);
  std::exit(1);
}

// A size from /proc/self/status, or -1 where there is none.
long kilobytes(const std::string& field) {
  std::ifstream status("/proc/self/status");
  for (std::string line; std::getline(status, line);) {
    if (line.compare(0, field.size(), field) == 0) return std::stol(line.substr(field.size()));
  }
  return -1;
}

long kilobytes_with_input = 0;

template <class Item>
std::vector<Item> read_array(size_t count) {
  std::vector<Item> items(count);
  if (std::fread(items.data(), sizeof(Item), count, stdin) != count) fail("the input is cut short");
  return items;
}

template <class Solver>
bool run(Solver& solver) {
  solver.run();
  return true;
}

template <class Weights>
bool run(lemon::MaxWeightedPerfectMatching<Graph, Weights>& solver) {
  return solver.run();
}

template <class Solver, class... Weights>
void answer(const Graph& graph, const Weights&... weights) {
  const auto started = Clock::now();
  Solver solver(graph, weights...);
  const bool solved = run(solver);
  const double seconds = std::chrono::duration<double>(Clock::now() - started).count();

  std::vector<int32_t> mate(graph.nodeNum(), -1);
  for (Graph::NodeIt node(graph); solved && node != lemon::INVALID; ++node) {
    mate[graph.id(node)] = graph.id(solver.mate(node));
  }
  std::fwrite(&seconds, sizeof seconds, 1, stdout);
  std::fwrite(mate.data(), sizeof(int32_t), mate.size(), stdout);
}

template <class Weight>
void* serve(void* argument) {
  using Weights = Graph::EdgeMap<Weight>;
  const Request& request = *static_cast<Request*>(argument);
  const auto u = read_array<int32_t>(request.m);
  const auto v = read_array<int32_t>(request.m);
  const auto weight = read_array<Weight>(request.m);
  if (!kilobytes_with_input) kilobytes_with_input = kilobytes("RssAnon:");

  Graph graph;
  graph.reserveNode(request.n);
  graph.reserveEdge(request.m);
  for (int64_t node = 0; node < request.n; ++node) graph.addNode();
  for (int64_t edge = 0; edge < request.m; ++edge) {
    graph.addEdge(graph.nodeFromId(u[edge]), graph.nodeFromId(v[edge]));
  }
  Weights weights(graph);
  for (int64_t edge = 0; edge < request.m; ++edge) weights[graph.edgeFromId(edge)] = weight[edge];

  if (request.objective == kMaxSize) {
    answer<lemon::MaxMatching<Graph>>(graph);
  } else if (request.objective == kMinWeightPerfect) {
    answer<lemon::MaxWeightedPerfectMatching<Graph, Weights>>(graph, weights);
  } else {
    answer<lemon::MaxWeightedMatching<Graph, Weights>>(graph, weights);
  }
  return nullptr;
}

// LEMON recurses once for each level of nested blossoms, which overflows a default stack.
void serve_on_large_stack(Request request) {
  const size_t megabytes = 8 + request.n / 2048;
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, megabytes << 20);
  pthread_t thread;
  const auto server = request.real_weights ? serve<double> : serve<int64_t>;
  if (pthread_create(&thread, &attributes, server, &request)) fail("no memory for the stack");
  pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
}

int main() {
#ifdef __linux__
  prctl(PR_SET_PDEATHSIG, SIGKILL);  // A study kills a worker that is over its time limit.
#endif
  Request request;
  while (std::fread(&request, sizeof request, 1, stdin) == 1) serve_on_large_stack(request);
  if (kilobytes_with_input > 0) {
    const long added = kilobytes("VmHWM:") - kilobytes("RssFile:") - kilobytes_with_input;
    std::fprintf(stderr, "added %ld kB\n", added > 0 ? added : 0);
  }
}
