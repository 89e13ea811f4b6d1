// Many solves at once, one on each thread, and what a small one does without.
#include <doctest/doctest.h>

#include <filesystem>
#include <thread>

#include "core/lp/relaxation.hpp"
#include "core/problems/definition.hpp"
#include "core/solve/solver.hpp"
#include "parallel/threads.hpp"
#include "tests/support/small_instances.hpp"

namespace trifix::test {
namespace {

constexpr int kThreads = 4;

std::vector<Problem> assorted_problems(Node nodes, Random& random) {
  const Graph plain = random_graph(nodes, 0.3, {}, random);
  const Graph weighted = random_graph(nodes, 0.5, {1, 1, 0.4}, random);
  Nearness matrix{nodes, std::vector<double>(pair_count(nodes))};
  for (double& entry : matrix.dissimilarities) entry = random.between(0, 1);
  return {Clustering{weighted}, Modularity{plain},  ClusterDeletion{plain},
          MaxCut{weighted},     SparsestCut{plain}, matrix};
}

std::vector<double> figures_of(const Problem& problem) {
  const Result result = solve(problem, {.max_passes = 4, .threads = 2, .effort = 0});
  std::vector<double> figures = result.distances.condensed();
  figures.push_back(result.summary.bound);
  figures.insert(figures.end(), result.labels.begin(), result.labels.end());
  return figures;
}

TEST_CASE("solves that run at once give the bits of solves that run in turn") {
  Random random(1);
  std::vector<Problem> problems;
  for (const Node nodes : {6, 10, 20, 40}) {
    std::ranges::move(assorted_problems(nodes, random), std::back_inserter(problems));
  }
  std::vector<std::vector<double>> in_turn(problems.size());
  std::ranges::transform(problems, in_turn.begin(), figures_of);

  std::vector<std::vector<double>> at_once(problems.size());
  SUBCASE("as the items of a parallel loop") {
    parallel::with_threads(kThreads, [&] {
      parallel::for_each(problems.size(),
                         [&](std::size_t index) { at_once[index] = figures_of(problems[index]); });
    });
  }
  SUBCASE("on the caller's own threads") {
    std::vector<std::jthread> threads;
    for (std::size_t first = 0; first < kThreads; ++first) {
      threads.emplace_back([&, first] {
        for (std::size_t index = first; index < problems.size(); index += kThreads) {
          at_once[index] = figures_of(problems[index]);
        }
      });
    }
  }
  CHECK(at_once == in_turn);
}

TEST_CASE("relaxations of one model run at once, each in its own domain") {
  Random random(2);
  const Options options;
  const Model model = make_model(Modularity{planted_graph(48, 8, 0.5, random)}, {options});
  const auto bound_with_pair = [&](std::size_t index) {
    const FixedPair pair{0, static_cast<Node>(index + 1), Relation::together};
    MemoryStorage storage;
    Relaxation relaxation({model, model.separator, Domain::of(48, model.polytope, {pair}).value()},
                          storage);
    ProgressMonitor monitor;
    relaxation.run({.steps = 1e5}, monitor);
    return relaxation.certificate().bound.value;
  };
  std::vector<double> bounds(16);
  parallel::with_threads(kThreads, [&] {
    parallel::for_each(bounds.size(),
                       [&](std::size_t index) { bounds[index] = bound_with_pair(index); });
  });
  for (std::size_t index = 0; index < bounds.size(); ++index) {
    CHECK(bounds[index] == bound_with_pair(index));
  }
}

std::ptrdiff_t threads_of_process() {
  return std::distance(std::filesystem::directory_iterator("/proc/self/task"), {});
}

TEST_CASE("threads that share a tree reach the same bounds as one") {
  Random random(3);
  const Problem problem = Clustering{hard_graph(44, 1, random)};
  const auto bounds_on = [&](int threads) {
    const Result result = solve(problem, {.threads = threads, .effort = 0, .exact = true});
    CHECK(result.summary.tree_nodes > 4U);
    std::vector<double> bounds;
    for (const Progress& pass : result.history) bounds.push_back(pass.objective_bound);
    return bounds;
  };
  CHECK(bounds_on(kThreads) == bounds_on(1));
}

TEST_CASE("a solve of ten nodes maps nothing and starts no thread") {
  struct RefusingStorage final : Storage {
    std::unique_ptr<Region> create() override { throw Error("a region was asked for"); }
  };
  Random random(3);
  for (const Problem& problem : assorted_problems(10, random)) {
    RefusingStorage storage;
    const std::ptrdiff_t before = threads_of_process();
    Solver solver(problem, {.threads = 64}, storage);
    const Result result = solver.finish(solver.run({.poll = [&](const Progress&) {
      CHECK(threads_of_process() <= before);
      return true;
    }}));
    CHECK(result.summary.status == Status::converged);
    CHECK(result.summary.threads == 64);
  }
}

}  // namespace
}  // namespace trifix::test
