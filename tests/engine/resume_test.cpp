// On instances large enough for many tiles and waves: every safe point resumes to the same bits.
#include <doctest/doctest.h>

#include <bit>

#include "tests/support/saved_run.hpp"
#include "tests/support/small_instances.hpp"
#include "tests/support/vector_targets.hpp"

namespace trifix::test {
namespace {

void check_same(const SavedRun& found, const SavedRun& expected) {
  CHECK(found.result.summary.bound == expected.result.summary.bound);
  CHECK(found.result.summary.objective_bound == expected.result.summary.objective_bound);
  CHECK(found.result.distances.values == expected.result.distances.values);
  CHECK(found.result.labels == expected.result.labels);
  CHECK(found.state.integer_arrays == expected.state.integer_arrays);
  for (const auto& array : expected.state.real_arrays) {
    const std::string& name = array.first;
    const std::vector<double> other = found.state.reals(name);
    const auto bits = [](double value) { return std::bit_cast<std::uint64_t>(value); };
    CHECK_MESSAGE(std::ranges::equal(other, array.second, {}, bits, bits), name);
  }
}

std::vector<Problem> problems() {
  Random random(5);
  Nearness nearness{150, {}, {}, 1};
  while (nearness.dissimilarities.size() < pair_count(150)) {
    nearness.dissimilarities.push_back(random.between(0, 1));
  }
  return {Clustering{planted_graph(360, 30, 0.3, random), Weights::jaccard},
          Clustering{random_graph(200, 0.1, {1, 1, 0.3}, random)},
          SparsestCut{planted_graph(160, 20, 0.4, random)},
          MaxCut{random_graph(150, 0.2, {}, random)}, nearness};
}

// Saves at every `stride`-th safe point of one run.
std::vector<SavedRun> checkpoints(const Problem& problem, const Options& options, int stride,
                                  const SavedRun& expected) {
  MemoryStorage storage;
  Solver solver(problem, options, storage);
  std::vector<SavedRun> saved;
  int points = 0;
  const auto save = [&] {
    if (++points % stride != 0) return;
    SavedRun& run = saved.emplace_back();
    run.result.summary = solver.summary();
    run.result.history = solver.history();
    run.result.labels = solver.labels();
    solver.save(run.state);
  };
  check_same(run_to_end(std::move(solver), {.safe_point = save}), expected);
  return saved;
}

// Returns the run that never stopped.
SavedRun check_resumes(const Problem& problem, Options options, int stride) {
  options.threads = 1;
  SavedRun expected = run_and_save(problem, options);
  const std::vector<SavedRun> saved = checkpoints(problem, options, stride, expected);
  REQUIRE(saved.size() >= 3);
  options.threads = 3;
  for (const SavedRun& checkpoint : saved) {
    CHECK(failed_checks(problem, options, checkpoint) == "");
    check_same(resume_and_save(problem, options, checkpoint), expected);
  }
  return expected;
}

TEST_CASE("a checkpoint inside a pass proves its bound and resumes to the same bits") {
  for (const Problem& problem : problems()) {
    for (const Method method : {Method::active, Method::cyclic}) {
      INFO("problem ", problem.index(), ", method ", method);
      const bool active = method == Method::active;
      const Options options{.method = method, .gap = 1e-9, .max_passes = active ? 4 : 12};
      const SavedRun run = check_resumes(problem, options, active ? 13 : 29);
      CHECK(run.state.reals("state/lp/tiles").at(0) >= 8);
    }
  }
}

TEST_CASE("so does one of the cycle form") {
  Random random(8);
  const Graph graph = random_graph(3000, 0.004, {1, 0, 0.3}, random);
  for (const Problem& problem : {Problem(Clustering{graph}), Problem(MaxCut{graph})}) {
    const SavedRun run = check_resumes(problem, {.max_passes = 3, .effort = 0.1}, 11);
    CHECK(run.state.reals("cycle_duals").size() > 5000);
  }
}

TEST_CASE("so does one inside a proof") {
  Random random(9);
  const Graph graph = planted_graph(200, 20, 0.4, random);
  for (const Problem& problem :
       {Problem(Clustering{graph, Weights::unit}), Problem(ClusterDeletion{graph}),
        Problem(Modularity{random_graph(60, 0.1, {}, random)}),
        Problem(MaxCut{random_graph(60, 0.5, {}, random)})}) {
    CAPTURE(problem.index());
    Options options{.gap = 0.05, .prove = true, .effort = 0.02};
    options.max_passes =
        run_and_save(problem, {.gap = 0.05, .effort = 0}).result.summary.passes + 5;
    const SavedRun run = check_resumes(problem, options, 23);
    CHECK(run.state.reals("tightened/partition_duals").size() > 10);
  }
}

TEST_CASE("so does one inside a tree") {
  Random random(3);
  for (const Problem& problem : {Problem(Clustering{hard_graph(44, 1, random)}),
                                 Problem(Clustering{hard_graph(36, 9, random)})}) {
    const Options options{.effort = 0.02, .exact = true};
    int points = 0;
    const SavedRun whole = run_and_save(problem, options, {.safe_point = [&] { ++points; }});
    CHECK(whole.result.summary.proven_optimal);
    CHECK(whole.result.summary.tree_nodes > 4U);
    check_same(check_resumes(problem, options, points / 4), whole);
  }
}

TEST_CASE("a tree has the same bits after a stop inside a round, and with every vector target") {
  Random random(3);
  const Problem problem = Clustering{hard_graph(44, 1, random)};
  const Options options{.threads = 2, .effort = 0.02, .exact = true};
  const SavedRun expected = run_and_save(problem, options);
  for (const int polls : {5, 150}) {
    int left = polls;
    const auto poll = [&](const Progress& now) { return now.open_nodes < 2 || --left > 0; };
    const SavedRun stopped = run_and_save(problem, options, {.poll = poll});
    CHECK(stopped.result.summary.open_nodes > 0U);
    CHECK(failed_checks(problem, options, stopped) == "");
    check_same(resume_and_save(problem, options, stopped), expected);
  }
  Options few = options;
  few.max_passes = std::ranges::find_if(expected.result.history, &Progress::open_nodes)->passes;
  const SavedRun begun = run_and_save(problem, few);
  for_each_vector_target([&] { check_same(run_and_save(problem, few), begun); });
}

TEST_CASE("a stop anywhere, in a search for labels too, changes no later bit and loses no labels") {
  Random random(10);
  const Problem problem = Modularity{planted_graph(150, 15, 0.3, random)};
  const Options options{.threads = 1, .effort = 0.05};
  int polls = 0;
  const SavedRun expected =
      run_and_save(problem, options, {.poll = [&](const Progress&) { return ++polls > 0; }});
  for (const int stop_at : {1, 2, 5, polls / 3, polls / 2, polls - 20, polls - 2}) {
    CAPTURE(stop_at);
    int left = stop_at;
    const SavedRun stopped =
        run_and_save(problem, options, {.poll = [&](const Progress&) { return --left > 0; }});
    CHECK(failed_checks(problem, options, stopped) == "");
    CHECK(stopped.result.summary.objective <= expected.result.summary.objective);
    check_same(resume_and_save(problem, options, stopped), expected);
  }
}

TEST_CASE("a state of another version resumes from its multipliers") {
  for (const Problem& problem : problems()) {
    CAPTURE(problem.index());
    SavedRun earlier = run_and_save(problem, {.max_passes = 3, .effort = 0});
    earlier.state.real_arrays["state/version"] = {0};
    const Options options{.max_passes = 3, .effort = 0};
    const SavedRun run = resume_and_save(problem, options, earlier);
    CHECK(run.result.summary.bound == earlier.result.summary.bound);
    CHECK(failed_checks(problem, options, run) == "");
  }
}

TEST_CASE("every vector target gives the same bits") {
  for (const Problem& problem : problems()) {
    const Options options{.max_passes = 3, .threads = 1, .effort = 0};
    const SavedRun expected = run_and_save(problem, options);
    for_each_vector_target([&] { check_same(run_and_save(problem, options), expected); });
  }
}

TEST_CASE("a converged run goes on to a tighter gap as if it had never stopped") {
  Random random(5);
  const Problem problem = Clustering{planted_graph(140, 20, 0.3, random), Weights::jaccard};
  const SavedRun rough = run_and_save(problem, {.gap = 1e-2});
  const SavedRun fine = run_and_save(problem, {.gap = 1e-5});
  REQUIRE(rough.result.summary.passes < fine.result.summary.passes);
  check_same(resume_and_save(problem, {.gap = 1e-5}, rough), fine);
}

TEST_CASE("a state that does not fit its problem is refused") {
  const Problem problem = problems().front();
  for (const Method method : {Method::active, Method::cyclic}) {
    const Options options{.method = method, .max_passes = 2};
    const SavedRun good = run_and_save(problem, options);
    const auto refused = [&](const auto& damage) {
      SavedRun bad = good;
      damage(bad.state);
      CHECK_THROWS_AS(resume_and_save(problem, options, bad), Error);
    };
    refused([](SavedState& state) { state.integer_arrays["triangles"][0] = 9999; });
    refused([](SavedState& state) { state.integer_arrays["state/lp/pairs"].resize(4); });
    refused([](SavedState& state) { state.real_arrays["triangle_duals"][0] = -1; });
    refused([](SavedState& state) { state.real_arrays["state/lp/pair_centres"].pop_back(); });
  }
}

TEST_CASE("finishing with no time left still gives a feasible metric and valid labels") {
  for (const Problem& problem : problems()) {
    const Options options{.max_passes = 2};
    MemoryStorage storage;
    Solver solver(problem, options, storage);
    SavedRun run{solver.finish(solver.run(), 0), {}};
    solver.save(run.state);
    CHECK(failed_checks(problem, options, run) == "");
  }
}

}  // namespace
}  // namespace trifix::test
