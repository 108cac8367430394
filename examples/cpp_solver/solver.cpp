// A greedy matching, improved by sweeps that trade one pair for two that weigh more.
//
// Usage: solver GRAPH SWEEPS
// GRAPH holds "n m" and then a line "u v weight" for each edge, with vertices from 0.
// The pairs go to standard output, and the time without reading and printing to standard error.

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <vector>

struct Edge {
    int u, v;
    double weight;
};

constexpr int NONE = -1;

struct Matching {
    std::vector<int> mate;
    std::vector<double> weight;  // of each vertex's pair

    explicit Matching(int n) : mate(n, NONE), weight(n, 0) {}

    bool is_free(int vertex) const { return mate[vertex] == NONE; }

    void pair(const Edge& edge) {
        mate[edge.u] = edge.v;
        mate[edge.v] = edge.u;
        weight[edge.u] = weight[edge.v] = edge.weight;
    }
};

Matching greedy(int n, std::vector<Edge>& edges) {
    std::stable_sort(edges.begin(), edges.end(),
                     [](const Edge& a, const Edge& b) { return a.weight > b.weight; });
    Matching matching(n);
    for (const Edge& edge : edges)
        if (edge.weight > 0 && matching.is_free(edge.u) && matching.is_free(edge.v))
            matching.pair(edge);
    return matching;
}

// Replace a pair u-v by a-u and v-b, with a and b free, wherever that gains weight.
void sweep(const std::vector<Edge>& heaviest_first, Matching& matching) {
    const int n = matching.mate.size();
    std::vector<Edge> arm(n, Edge{NONE, NONE, 0});  // from each vertex to its best free neighbour
    for (const Edge& edge : heaviest_first) {
        if (matching.is_free(edge.v) && arm[edge.u].v == NONE) arm[edge.u] = edge;
        if (matching.is_free(edge.u) && arm[edge.v].v == NONE)
            arm[edge.v] = {edge.v, edge.u, edge.weight};
    }
    for (int u = 0; u < n; ++u) {
        const int v = matching.mate[u];
        if (v < u) continue;
        const int a = arm[u].v, b = arm[v].v;
        if (a == NONE || b == NONE || a == b) continue;
        if (!matching.is_free(a) || !matching.is_free(b)) continue;
        if (arm[u].weight + arm[v].weight > matching.weight[u]) {
            matching.pair(arm[u]);
            matching.pair(arm[v]);
        }
    }
}

int main(int count, char** arguments) {
    std::ifstream file(count == 3 ? arguments[1] : "");
    int n, m;
    if (!(file >> n >> m)) {
        std::fprintf(stderr, "usage: solver GRAPH SWEEPS\n");
        return 2;
    }
    std::vector<Edge> edges(m);
    for (Edge& edge : edges) file >> edge.u >> edge.v >> edge.weight;

    const auto start = std::chrono::steady_clock::now();
    Matching matching = greedy(n, edges);
    for (int left = std::atoi(arguments[2]); left > 0; --left) sweep(edges, matching);
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;

    for (int u = 0; u < n; ++u)
        if (matching.mate[u] > u) std::printf("%d %d\n", u, matching.mate[u]);
    std::fprintf(stderr, "took %.9f s\n", taken.count());
}
