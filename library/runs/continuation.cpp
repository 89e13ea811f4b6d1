#include "library/runs/continuation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "io/input/text/joined.hpp"
#include "io/run_file/fields.hpp"
#include "io/settings/table.hpp"
#include "library/runs/user_labels.hpp"

namespace trifix::runs {
namespace {

bool same(double left, double right) {
  return left == right || (std::isnan(left) && std::isnan(right));
}

bool same(const Edge& left, const Edge& right) {
  return left.u == right.u && left.v == right.v && left.weight == right.weight;
}

template <typename T>
bool same(const std::vector<T>& left, const std::vector<T>& right) {
  return std::equal(left.begin(), left.end(), right.begin(), right.end(),
                    [](const T& one, const T& other) { return same(one, other); });
}

template <typename Kind>
bool same_data(const Kind& left, const Kind& right) {
  if constexpr (requires { left.self_loops; }) {
    if (!same(left.self_loops, right.self_loops)) return false;
  }
  if constexpr (requires { left.graph; }) {
    return same(left.graph.edges, right.graph.edges);
  } else if constexpr (requires { left.dissimilarities; }) {
    return same(left.dissimilarities, right.dissimilarities) && same(left.weights, right.weights);
  } else {
    return false;
  }
}

template <typename T>
void move_nodes(std::vector<T>& by_node, const std::vector<Node>& places) {
  const std::vector<T> before = by_node;
  for (std::size_t node = 0; node < before.size(); ++node) by_node[places[node]] = before[node];
}

void move_pairs(std::vector<double>& by_pair, const std::vector<Node>& places) {
  const std::vector<double> before = by_pair;
  const auto nodes = static_cast<Node>(places.size());
  for (Node u = 0; u < nodes && !before.empty(); ++u) {
    for (Node v = u + 1; v < nodes; ++v) {
      by_pair[pair_index(nodes, places[u], places[v])] = before[pair_index(nodes, u, v)];
    }
  }
}

/// Gives each node the number in `places`, and sorts the edges as the readers do.
template <typename Kind>
void move_data(Kind& problem, const std::vector<Node>& places) {
  if constexpr (requires { problem.self_loops; }) move_nodes(problem.self_loops, places);
  if constexpr (requires { problem.graph; }) {
    for (Edge& edge : problem.graph.edges) {
      const auto [u, v] = std::minmax(places[edge.u], places[edge.v]);
      edge = {u, v, edge.weight};
    }
    std::ranges::stable_sort(problem.graph.edges, {},
                             [](const Edge& edge) { return std::pair(edge.u, edge.v); });
  } else if constexpr (requires { problem.dissimilarities; }) {
    move_pairs(problem.dissimilarities, places);
    move_pairs(problem.weights, places);
  }
}

/// Puts the record's nodes in the order of `names`, if those are its nodes.
void adopt_node_order(RunRecord& record, const Names& names) {
  if (record.node_names == names || record.node_names.size() != names.size()) return;
  std::unordered_map<std::string_view, Node> place_of;
  for (Node node = 0; node < names.size(); ++node) place_of.emplace(names[node], node);
  std::vector<Node> places;
  for (const std::string& name : record.node_names) {
    const auto found = place_of.find(name);
    if (found == place_of.end()) return;
    places.push_back(found->second);
  }
  record.node_names = names;
  std::visit([&](auto& problem) { move_data(problem, places); }, record.problem);
  move_nodes(record.options.start, places);
  record.options.start = renumbered(std::move(record.options.start));
}

io::Fields fixed_settings(const RunRecord& record) {
  io::Fields fields = io::parameter_fields(record.problem);
  for (const io::Row<Options>& row : io::solver_rows()) {
    if (row.life == io::Life::fixed) row.add(fields, record.options);
  }
  return fields;
}

std::string setting(const io::Fields& fields, const std::string& key) {
  const io::Value* value = io::find_value(fields, key);
  return value == nullptr ? "unset" : io::display(*value);
}

std::vector<std::string> differences(const RunRecord& stored, const RunRecord& wanted) {
  if (stored.problem.index() != wanted.problem.index()) {
    return {fmt::format("the problem has changed from {} to {}", problem_info(stored.problem).name,
                        problem_info(wanted.problem).name)};
  }
  std::vector<std::string> found;
  const auto matches = [&]<typename Kind>(const Kind& problem) {
    return same_data(problem, std::get<Kind>(wanted.problem));
  };
  if (stored.node_names != wanted.node_names || !std::visit(matches, stored.problem)) {
    found.emplace_back(stored.drops_self_loops == wanted.drops_self_loops
                           ? "the input has changed"
                           : "the input or --self-loops has changed");
  }
  if (stored.options.start != wanted.options.start) {
    found.emplace_back("the starting labels have changed");
  }
  const io::Fields before = fixed_settings(stored);
  const io::Fields now = fixed_settings(wanted);
  for (const std::string& key : io::differing_keys(before, now)) {
    found.push_back(
        fmt::format("{} has changed from {} to {}", key, setting(before, key), setting(now, key)));
  }
  return found;
}

bool is_proven_to(const Summary& summary, std::optional<double> objective_gap) {
  return summary.proven_optimal ||
         summary.objective_gap.value_or(kUnknown) <= objective_gap.value_or(kUnknown);
}

}  // namespace

void require_same_run(const RunRecord& stored, RunRecord wanted,
                      const std::filesystem::path& run_file) {
  adopt_node_order(wanted, stored.node_names);
  const std::vector<std::string> found = differences(stored, wanted);
  if (found.empty()) return;
  throw InputError(fmt::format("cannot resume {}: {}; use another output, or --force to start anew",
                               run_file.string(), io::joined(found, ", ")));
}

Options options_to_continue(const RunRecord& stored) {
  Options options = stored.options;
  const Status status = stored.result.summary.status;
  if (status == Status::pass_limit || status == Status::converged || status == Status::stalled)
    options.max_passes.reset();
  return options;
}

bool is_finished(const RunRecord& stored, const Options& options) {
  const Summary& summary = stored.result.summary;
  const Options& before = stored.options;
  const bool same_proof = options.prove == before.prove && options.exact == before.exact &&
                          options.objective_gap == before.objective_gap;
  switch (summary.status) {
    case Status::converged:
      return options.gap >= before.gap && options.violation >= before.violation &&
             (same_proof || (before.prove && is_proven_to(summary, options.objective_gap)));
    case Status::stalled:
      return options.gap == before.gap && options.violation == before.violation && same_proof;
    case Status::labels_only:
      return options.labels_only;
    case Status::pass_limit:
      return options.max_passes && *options.max_passes <= summary.passes &&
             options.gap <= before.gap && options.violation <= before.violation && same_proof;
    default:
      return false;
  }
}

}  // namespace trifix::runs
