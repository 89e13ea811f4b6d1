// The active method's sweep against sequential Dykstra steps, and its memory.
#include <doctest/doctest.h>

#include "core/active/active_method.hpp"
#include "core/problems/models.hpp"
#include "core/repair.hpp"
#include "parallel/threads.hpp"
#include "tests/support/small_instances.hpp"
#include "trifix/trifix.hpp"

namespace trifix::test {
namespace {

void sweep_in_sequence(std::vector<Constraint>& list, std::vector<Cell>& cells) {
  const auto x = [&](PairId pair) { return std::clamp(cells[pair].value, 0.0, 1.0); };
  for (Constraint& constraint : list) {
    Cell& a = cells[constraint.a];
    Cell& b = cells[constraint.b];
    Cell& c = cells[constraint.c];
    const double violation = x(constraint.a) - x(constraint.b) - x(constraint.c);
    const double step =
        std::max(violation / (a.mobility + b.mobility + c.mobility), -constraint.dual);
    constraint.dual += step;
    a.value -= step * a.mobility;
    b.value += step * b.mobility;
    c.value += step * c.mobility;
  }
}

std::vector<Constraint> list_of(const ActiveSet& set) {
  std::vector<Constraint> list;
  for (const auto& task : set.schedule().tasks()) {
    list.insert(list.end(), set.task(task.index).begin(), set.task(task.index).end());
  }
  return list;
}

TEST_CASE("a parallel sweep equals a sequential sweep of the active list") {
  Random random(3);
  const auto model =
      make_model(Clustering{planted_graph(1500, 30, 0.3, random), Weights::unit}, {});
  for (const int threads : {1, 2, 3, 8}) {
    const parallel::ThreadScope scope(threads);
    MemoryStorage storage;
    const Tuning tuning(model->traits(), Method::active);
    Iterate iterate(*model, Method::active, tuning, storage);
    PairTable& table = iterate.table();
    Pacer pacer;
    const Cuts cuts =
        Repair(*model, table, 0, storage).look(tuning.last_survey(), pacer).value().cuts;
    iterate.merge(cuts.pairs);
    ActiveSet set(Family::triangle, table.tiling(), storage);
    set.extend(table, cuts.triangles, {});
    std::vector<Constraint> list = list_of(set);
    REQUIRE(list.size() > 20'000);
    REQUIRE(set.schedule().tasks().size() > 50);

    std::vector<Cell> cells(table.cells.span().begin(), table.cells.span().end());
    for (int sweep = 0; sweep < 5; ++sweep) {
      sweep_in_sequence(list, cells);
      set.sweep(table, 0, 1);
    }
    CHECK(std::ranges::equal(table.cells.span(), cells, {}, &Cell::value, &Cell::value));
    CHECK(std::ranges::equal(list_of(set), list, {}, &Constraint::dual, &Constraint::dual));
  }
}

TEST_CASE("the pairs with a variable follow the graph, not its square") {
  Random random(4);
  const Graph graph = planted_graph(6000, 12, 0.4, random);
  for (const Problem& problem :
       {Problem(Clustering{graph, Weights::unit}), Problem(ClusterDeletion{graph})}) {
    const Result result = solve(problem, {.max_passes = 200});
    CHECK(result.summary.status == Status::converged);
    for (const Progress& pass : result.history) CHECK(pass.stored_pairs < 30 * graph.edges.size());
    CHECK(result.distances.values.size() < 30 * graph.edges.size());
  }
}

TEST_CASE("a star needs few of its wedges") {
  Graph star{3001, {}};
  for (Node leaf = 1; leaf < star.nodes; ++leaf) star.edges.push_back({0, leaf, 1});
  const Result result = solve(ClusterDeletion{star}, {.max_passes = 200});
  CHECK(result.summary.status == Status::converged);
  CHECK(result.summary.bound == doctest::Approx(1500).epsilon(1e-3));
  CHECK(result.history.back().stored_pairs < pair_count(star.nodes) / 20);
}

}  // namespace
}  // namespace trifix::test
