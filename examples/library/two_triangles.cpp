// Clusters two triangles that are joined by one edge.
#include <exception>
#include <iostream>
#include <trifix/trifix.hpp>

int main() try {
  const trifix::Graph graph{.nodes = 6,
                            .edges = {{0, 1}, {0, 2}, {1, 2}, {2, 3}, {3, 4}, {3, 5}, {4, 5}}};
  const trifix::Result result =
      trifix::solve(trifix::Clustering{.graph = graph, .weights = trifix::Weights::unit},
                    {.gap = 1e-6}, [](const trifix::Progress& now) { return now.seconds < 60; });

  std::cout.precision(3);
  std::cout << "bound " << result.summary.bound << '\n';
  std::cout << "disagreements " << result.summary.objective.value() << '\n';
  std::cout << "labels";
  for (const auto label : result.labels) std::cout << ' ' << label;
  std::cout << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
