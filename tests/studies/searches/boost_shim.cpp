// Boost's maximum_weighted_matching as a program: reads "n m" and "u v w", and prints the pairs.
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/maximum_weighted_matching.hpp>
#include <fstream>
#include <iostream>
#include <vector>

using Weight = boost::property<boost::edge_weight_t, long long>;
using Graph =
    boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS, boost::no_property, Weight>;

int main(int, char** arguments) {
    std::ifstream file(arguments[1]);
    std::size_t n, m, u, v;
    long long weight;
    file >> n >> m;
    Graph graph(n);
    while (file >> u >> v >> weight) boost::add_edge(u, v, Weight(weight), graph);

    std::vector<Graph::vertex_descriptor> mate(n);
    boost::maximum_weighted_matching(graph, mate.data());
    for (u = 0; u < n; ++u)
        if (mate[u] != Graph::null_vertex() && u < mate[u]) std::cout << u << ' ' << mate[u] << '\n';
}
