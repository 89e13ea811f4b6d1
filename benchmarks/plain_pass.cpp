// Prints the seconds that the plain serial loop takes for the first pass over a graph's largest
// component, with Jaccard weights.
#include <fmt/core.h>

#include <cmath>
#include <cstdio>
#include <exception>

#include "core/deadline.hpp"
#include "core/problems/jaccard.hpp"
#include "io/input/input.hpp"
#include "tests/support/plain_loop.hpp"

namespace trifix {
namespace {

double time_plain_pass(const char* path) {
  const Graph graph = io::read_graph(path, {.unweighted = true, .largest_component = true}).graph;
  const SignedGraph weights = jaccard_weights(Adjacency::from(graph), {});
  std::vector<double> distances;
  std::vector<double> mobilities;
  for (Node u = 0; u < graph.nodes; ++u) {
    for (Node v = u + 1; v < graph.nodes; ++v) {
      const double weight = weights.weight(u, v);
      distances.push_back(weight > 0 ? 0 : 1);
      mobilities.push_back(1 / std::abs(weight));
    }
  }
  test::PlainLoop loop(graph.nodes, std::move(distances), std::move(mobilities));
  const Stopwatch watch;
  loop.pass();
  const double seconds = watch.seconds();
  fmt::print(stderr, "{} nodes, {} positive duals\n", graph.nodes, loop.duals().size());
  return seconds;
}

}  // namespace
}  // namespace trifix

int main(int argc, char** argv) try {
  if (argc != 2) {
    std::fputs("usage: bench_plain_pass GRAPH\n", stderr);
    return 2;
  }
  fmt::print("{:.3f}\n", trifix::time_plain_pass(argv[1]));
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
