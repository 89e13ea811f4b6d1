// The time and quality of the rounding over several seeds, beside the time of the whole solve.
//
//   bench_rounding PROBLEM GRAPH [SEEDS]
//
// PROBLEM is signed, unit, jaccard, modularity, cluster-deletion, max-cut or sparsest-cut. The
// largest component is used. OMP_NUM_THREADS sets the thread count.
#include <fmt/core.h>

#include <algorithm>
#include <cstdio>
#include <string>
#include <utility>
#include <vector>

#include "core/problems/models.hpp"
#include "io/input/input.hpp"
#include "trifix/trifix.hpp"

namespace trifix {
namespace {

Problem read_problem(const std::string& kind, const std::string& path) {
  const Graph graph =
      io::read_graph(path, {.unweighted = kind != "signed", .largest_component = true}).graph;
  if (kind == "signed") return Clustering{graph};
  if (kind == "unit") return Clustering{graph, Weights::unit};
  if (kind == "jaccard") return Clustering{graph, Weights::jaccard};
  if (kind == "modularity") return Modularity{graph};
  if (kind == "cluster-deletion") return ClusterDeletion{graph};
  if (kind == "max-cut") return MaxCut{graph};
  if (kind == "sparsest-cut") return SparsestCut{graph};
  throw InputError(fmt::format("unknown problem '{}'", kind));
}

void measure(const Problem& problem, int seeds) {
  const Result solved = solve(problem, {.max_passes = 300});
  const auto model = make_model(problem, {});
  std::vector<double> objectives;
  const Stopwatch watch;
  for (std::uint64_t seed = 0; std::cmp_less(seed, seeds); ++seed) {
    objectives.push_back(
        model->round({solved.distances, seed, Deadline(), solved.summary.bound}).value().objective);
  }
  const double seconds = watch.seconds() / seeds;
  std::ranges::sort(objectives);
  fmt::print(
      "solve {:.3f} s ({} passes), rounding {:.2f} ms; bound {:.6g}, objective least {:.6g}, "
      "median {:.6g}, most {:.6g}\n",
      solved.summary.seconds, solved.summary.passes, 1e3 * seconds, solved.summary.bound,
      objectives.front(), objectives[objectives.size() / 2], objectives.back());
}

}  // namespace
}  // namespace trifix

int main(int count, char** arguments) try {
  if (count < 3) throw trifix::InputError("usage: bench_rounding PROBLEM GRAPH [SEEDS]");
  const int seeds = count > 3 ? std::max(1, std::stoi(arguments[3])) : 10;
  trifix::measure(trifix::read_problem(arguments[1], arguments[2]), seeds);
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  std::fputs("\n", stderr);
  return 2;
}
