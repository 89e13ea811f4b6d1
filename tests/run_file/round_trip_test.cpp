// What is written to a run file comes back unchanged.
#include <doctest/doctest.h>

#include <numeric>

#include "io/run_file/fields.hpp"
#include "io/run_file/run_file.hpp"
#include "io/run_file/stored_distances.hpp"
#include "tests/support/small_instances.hpp"
#include "tests/support/temporary_folder.hpp"

namespace trifix::test {
namespace {

RunRecord record_with(Node nodes) {
  RunRecord record;
  record.problem = Clustering{Graph{nodes, {}}};
  for (Node node = 0; node < nodes; ++node) record.node_names.push_back(std::to_string(node));
  return record;
}

io::RunFile written(
    const RunRecord& record, const io::SaveState& save = [](StateWriter&) {}) {
  const TemporaryFolder folder;
  io::write_run_file(folder.path() / "run.h5", record, save);
  return io::RunFile(folder.path() / "run.h5");
}

/// Lists the pairs of a row with gaps of up to `stride` between them.
Distances random_distances(Node nodes, Node stride, Random& random) {
  Distances distances{nodes, 2.5, {0}, {}, {}};
  for (Node u = 0; u < nodes; ++u) {
    for (Node v = u + 1 + random.below(stride); v < nodes; v += 1 + random.below(stride)) {
      distances.columns.push_back(v);
      distances.values.push_back(random.between(0, 2));
    }
    distances.row_start.push_back(distances.values.size());
  }
  return distances;
}

void check_round_trip(const Distances& distances) {
  RunRecord record = record_with(distances.nodes);
  record.result.distances = distances;
  const Distances back = written(record).distances();
  CHECK(back.nodes == distances.nodes);
  CHECK((distances.nodes == 1 || back.unlisted == distances.unlisted));
  CHECK(back.row_start == distances.row_start);
  CHECK(back.columns == distances.columns);
  CHECK(back.values == distances.values);
}

}  // namespace

TEST_CASE("distances come back, whether chunks are full, sparse or left out") {
  Random random(1);
  for (const Node nodes : {1, 2, 3, 362, 363, 700}) {
    for (const Node stride : {1, 50, 100'000}) {
      check_round_trip(random_distances(nodes, stride, random));
    }
  }
  check_round_trip(random_distances(6000, 50'000, random));
  check_round_trip(random_distances(io::kMaxDenseNodes + 1, 5000, random));
}

TEST_CASE("a checkpoint has no labels and no distances") {
  const io::RunFile file = written(record_with(3));
  CHECK(file.record().result.labels.empty());
  CHECK(file.distances().row_start.empty());
}

TEST_CASE("solver arrays of any name and size come back") {
  std::vector<double> reals(200'001);
  std::iota(reals.begin(), reals.end(), 0.5);
  const std::vector<std::uint32_t> integers = {0, 4'000'000'000};
  const io::RunFile file = written(record_with(3), [&](StateWriter& writer) {
    writer.write("many", reals);
    writer.write("none", std::span<const double>{});
    writer.write("nested/few", integers);
  });
  CHECK(file.reals("many") == reals);
  CHECK(file.reals("none").empty());
  CHECK(file.integers("nested/few") == integers);
  CHECK_THROWS_AS((void)file.reals("absent"), io::DamagedRunFile);
}

TEST_CASE("names, parameters, options, summary and history come back") {
  RunRecord record;
  record.problem = SparsestCut{Graph{3, {{0, 1, 0.25}, {1, 2, 7}}}, 0.125};
  record.node_names = {"", "東京", std::string(400'000, 'x')};
  record.input_name = "données.txt";
  record.options = {.method = Method::cyclic, .regularized = true, .gamma = 2, .seed = ~0ULL};
  Summary& summary = record.result.summary;
  summary = {.status = Status::time_limit, .nodes = 3, .passes = 1, .bound = 0.1, .objective = 4};
  summary.regularized = RegularizedSummary{.qp_dual = 3, .a_priori_ratio = 1.2};
  record.result.history = {{.passes = 1, .bound = 0.1, .nonzero_duals = 5'000'000'000}};
  record.result.labels = {0, 1, 1};

  const io::RunFile file = written(record);
  const RunRecord back = file.record();
  CHECK(back.node_names == record.node_names);
  CHECK(back.input_name == record.input_name);
  CHECK(back.result.labels == record.result.labels);
  CHECK(back.options.seed == record.options.seed);
  CHECK(std::get<SparsestCut>(back.problem).lambda == 0.125);
  CHECK(std::get<SparsestCut>(back.problem).graph.edges.at(1).weight == 7);
  CHECK(back.result.history.at(0).nonzero_duals == 5'000'000'000);
  CHECK(io::differing_keys(io::summary_fields(back), io::summary_fields(record)).empty());
  CHECK(io::differing_keys(io::option_fields(back.options), io::option_fields(record.options))
            .empty());
  CHECK(file.altered_summary_keys().empty());
}

}  // namespace trifix::test
