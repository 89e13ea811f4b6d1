// `Options::prove`, against the enumeration of all labels.
#include <doctest/doctest.h>

#include "core/constraints/inequalities.hpp"
#include "tests/problems/properties.hpp"

namespace trifix::test {
namespace {

std::vector<ProblemFamily> labelled_families() {
  std::vector<ProblemFamily> families = named_families();
  std::erase_if(families,
                [](const ProblemFamily& one) { return one.name.starts_with("nearness"); });
  return families;
}

// Tests each stored row as the literature states it. Returns the size of the largest.
std::size_t check_rows(const SavedState& state, Node nodes, bool two_sides) {
  if (!state.has("tightened/partition_sizes")) return 0;
  const std::vector<Node> members = state.integers("tightened/partition_nodes");
  const std::vector<std::uint32_t> sizes = state.integers("tightened/partition_sizes");
  std::size_t largest = 0;
  const Node* row = members.data();
  for (std::size_t at = 0; at < sizes.size(); row += sizes[at] + sizes[at + 1], at += 2) {
    const Node s = sizes[at];
    const Node size = s + sizes[at + 1];
    REQUIRE(*std::max_element(row, row + size) < nodes);
    largest = std::max<std::size_t>(largest, size);
    const double most =
        -least_over_partitions(size, two_sides ? 2 : size, [&](const Labels& labels) {
          double inside_less_between = 0;
          for (const auto& [u, v] : all_pairs(size)) {
            if (labels[u] != labels[v]) inside_less_between += (u < s) == (v < s) ? 1 : -1;
          }
          return -inside_less_between;
        });
    std::vector<RowVertex> vertices;
    for (Node u = 0; u < size; ++u) vertices.push_back(RowVertex::of({u}, u < s));
    CHECK(most ==
          PartitionInequality::limit(vertices, two_sides ? Polytope::cuts : Polytope::partitions));
  }
  return largest;
}

TEST_CASE("every row holds for all labels, and the bound on them at every stop") {
  std::size_t largest_row = 0;
  int proven_beyond_lp = 0;
  for (const ProblemFamily& family : labelled_families()) {
    for (Node trial = 0; trial < 20; ++trial) {
      INFO(family.name, ", trial ", trial);
      Random random(trial);
      const Instance instance(
          family.make(8, kLaws.at(trial % 2), random),
          std::array{Form::cycles, Form::triangles, Form::complete}.at(trial % 3));
      Options options{.threads = 1, .prove = true};
      const SavedRun whole = instance.run(options);
      const Summary& summary = whole.result.summary;
      CHECK(summary.status == Status::converged);
      check_stop(instance, options, whole);
      largest_row = std::max(largest_row, check_rows(whole.state, 8, family.name == "max-cut"));
      const auto passes = static_cast<std::uint64_t>(whole.state.reals("state/lp/passes").at(0));
      proven_beyond_lp += summary.proven_optimal && summary.passes > passes ? 1 : 0;
      for (const std::uint64_t more : {1, 2}) {
        options.max_passes = passes + more;
        check_stop(instance, options, instance.run(options));
      }
    }
  }
  CHECK(largest_row >= 5);
  CHECK(proven_beyond_lp >= 10);
}

Problem star_of(Node leaves) {
  Graph star{leaves + 1, {}};
  for (Node leaf = 1; leaf <= leaves; ++leaf) star.edges.push_back({0, leaf});
  return Clustering{star, Weights::unit};
}

TEST_CASE("one star closes the gap that the LP leaves, and the LP's figures stay") {
  const Summary plain = solve(star_of(12)).summary;
  CHECK(plain.objective_bound == plain.bound);
  CHECK_FALSE(plain.proven_optimal);
  const Summary proven = solve(star_of(12), {.prove = true}).summary;
  CHECK(proven.bound == doctest::Approx(6).epsilon(1e-3));
  CHECK(proven.relaxation == doctest::Approx(6).epsilon(1e-3));
  CHECK(proven.objective_bound == 11);
  CHECK(proven.objective_gap == 0);
  CHECK(proven.proven_optimal);
}

TEST_CASE("a clique of five closes the gap of max cut") {
  Graph clique{5, {}};
  for (const auto& [u, v] : all_pairs(5)) clique.edges.push_back({u, v, 10.1});
  const Summary summary = solve(MaxCut{clique}, {.prove = true}).summary;
  CHECK(summary.bound == doctest::Approx(10.1 * 20 / 3).epsilon(1e-3));
  CHECK(summary.proven_optimal);
}

TEST_CASE("a goal for the objective gap ends a run as soon as it is met, or branches on") {
  const Summary early = solve(star_of(12), {.gap = 1e-9, .objective_gap = 0.6}).summary;
  CHECK(early.status == Status::converged);
  CHECK(early.objective_gap <= 0.6);
  CHECK(early.objective_gap > 0.4);

  // No inequality on seven nodes or fewer gives the cut of a clique of nine.
  Graph clique{9, {}};
  for (const auto& [u, v] : all_pairs(9)) clique.edges.push_back({u, v, 1.1});
  const Summary branched = solve(MaxCut{clique}, {.objective_gap = 1e-3}).summary;
  CHECK(branched.status == Status::converged);
  CHECK(branched.objective_bound.value() == doctest::Approx(1.1 * 20).epsilon(1e-3));

  // Sparsest cut cannot branch, and the LP of this graph lies below its cuts.
  Graph bipartite{5, {}};
  for (const auto& [u, v] : all_pairs(5)) {
    if (u < 2 && v >= 2) bipartite.edges.push_back({u, v});
  }
  CHECK(solve(SparsestCut{bipartite}, {.objective_gap = 1e-3}).summary.status == Status::stalled);
  CHECK_THROWS_AS(solve(SparsestCut{bipartite}, {.exact = true}), InputError);
}

TEST_CASE("a finished run goes on to a proof, with either method") {
  for (const Method method : {Method::active, Method::cyclic}) {
    const Options options{.method = method, .prove = true};
    const SavedRun plain = run_and_save(star_of(9), {.method = method});
    const SavedRun proven = resume_and_save(star_of(9), options, plain);
    CHECK(proven.result.summary.proven_optimal);
    CHECK(proven.result.summary.bound == plain.result.summary.bound);
    CHECK(failed_checks(star_of(9), options, proven) == "");
  }
}

TEST_CASE("an altered set or multiplier fails verification") {
  const Options options{.prove = true};
  const SavedRun run = run_and_save(star_of(9), options);
  const auto fails = [&](const char* name, const auto& alter) {
    SavedRun altered = run;
    alter(altered.state);
    const std::string failed = failed_checks(star_of(9), options, altered);
    CHECK_MESSAGE(failed.find(name) != std::string::npos, failed);
  };
  const auto nodes = [](SavedState & state) -> auto& {
    return state.integer_arrays.at("tightened/partition_nodes");
  };
  fails("tightened_multipliers", [&](SavedState& state) { nodes(state)[1] = nodes(state)[0]; });
  fails("tightened_multipliers", [&](SavedState& state) { nodes(state)[0] = 10; });
  fails("proven_optimal", [&](SavedState& state) { std::swap(nodes(state)[0], nodes(state)[1]); });
  fails("objective_bound", [](SavedState& state) {
    for (double& dual : state.real_arrays.at("tightened/partition_duals")) dual /= 2;
  });
  // The bound on the LP may not rest on them.
  fails("multipliers", [](SavedState& state) {
    state.integer_arrays["partition_nodes"] = {0, 1, 2, 3};
    state.integer_arrays["partition_sizes"] = {1, 3};
    state.real_arrays["partition_duals"] = {0};
  });
}

TEST_CASE("only labels of the LP can be proven") {
  CHECK_THROWS_AS(solve(Nearness{3, {1, 2, 6}}, {.prove = true}), InputError);
  CHECK_THROWS_AS(solve(star_of(3), {.regularized = true, .prove = true}), InputError);
}

}  // namespace
}  // namespace trifix::test
