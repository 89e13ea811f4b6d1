#include "core/lp/iterate.hpp"

#include <numeric>

#include "core/data/state_arrays.hpp"
#include "core/lp/pair_step.hpp"

namespace trifix {
namespace {

// A pair without cost or load is treated as if it had this share of a typical cost.
constexpr double kLeastCost = 0.1;

Tiling make_tiling(const Support& support, bool keep_order) {
  std::vector<double> load(support.nodes());
  for (Node u = 0; u < load.size(); ++u) {
    load[u] = std::min<double>(support.load(u) * support.triplets_per_load(), load.size());
  }
  if (!keep_order && support.structure() != nullptr) return {support.order(), load, false};
  std::vector<Node> order(load.size());
  std::iota(order.begin(), order.end(), 0);
  return {order, load, true};
}

parallel::Batches<NewPair> listed_pairs(const Workspace& workspace) {
  constexpr std::size_t kNodesPerBatch = 32;
  const PairTable& table = workspace.table;
  const Objective& objective = workspace.objective;
  parallel::Batches<NewPair> batches(table.nodes() / kNodesPerBatch + 1);
  parallel::for_ranges(table.nodes(), kNodesPerBatch, [&](std::size_t begin, std::size_t end) {
    std::vector<ListedPair> pairs;
    std::vector<NewPair> batch;
    for (Vertex vertex = Vertex::at(begin); vertex.index < end; ++vertex) {
      const Node u = table.tiling().to_user(vertex);
      pairs.clear();
      workspace.support.list_pairs(u, pairs);
      for (const auto& [v, weight, link] : pairs) {
        batch.push_back({table.key(vertex, table.tiling().from_user(v), link), weight,
                         objective.start(objective.term(u, v, weight))});
      }
    }
    batches[begin / kNodesPerBatch] = std::move(batch);
  });
  return batches;
}

}  // namespace

Iterate::Iterate(const Objective& objective, const Support& support, IterateRules rules,
                 Storage& storage)
    : objective_(objective),
      traits_(objective.traits()),
      rules_(rules),
      table_(make_tiling(support, rules.keeps_node_order), traits_.needs_pair_step,
             traits_.curved(), storage),
      workspace_(objective, support, table_, storage),
      centre_sums_(storage),
      residual_sums_(storage) {
  merge(listed_pairs(workspace_), {}, traits_.distance_scale);
}

void Iterate::merge(const parallel::Batches<NewPair>& additions, std::span<const std::uint8_t> keep,
                    double step) {
  table_.merge(additions, keep);
  table_.for_each([&](std::size_t pair) {
    if (table_.is_new(pair)) tune_pair(pair, 0, 0, step);
  });
}

void Iterate::add_if_missing(Vertex u, Vertex v, std::vector<NewPair>& additions) const {
  if (table_.find(u, v) == kNoPair) additions.push_back(workspace_.resting_pair(u, v));
}

bool Iterate::needs_no_centre(const Term& term) const {
  return !rules_.centres_curved_pairs && stiffness(term) > 0;
}

bool Iterate::proximal() const {
  const auto pulled = [&](std::size_t pair) {
    return needs_no_centre(objective_.term_at(table_, pair)) ? 0.0 : 1.0;
  };
  return workspace_.support.unlisted() == Unlisted::free || table_.maximum(pulled) > 0;
}

// A diagonal preconditioner: a pair's proximal weight follows its cost and load, so that each moves
// at about the same pace whatever the scale and spread of the weights.
double Iterate::step_size(const Term& term, double load, double step) const {
  if (term.lower == term.upper && !traits_.needs_pair_step) return 0;
  const double curvature = stiffness(term);
  if (needs_no_centre(term)) return 1 / curvature;
  const double slope = std::abs(term.cost) + term.penalty + load + kLeastCost * traits_.cost_scale;
  return 1 / std::max(curvature, slope / step);
}

void Iterate::tune_pair(std::size_t pair, double net, double load, double step) {
  const Term term = objective_.term_at(table_, pair);
  const double centre = table_.centre[pair];
  const double size = step_size(term, load, step);
  double slope = term.cost + stiffness(term) * (centre - term.target) + net;
  if (traits_.needs_pair_step) slope += table_.residual[pair];
  if (traits_.curved()) table_.pull[pair] = size * stiffness(term);
  table_.cells[pair] = {centre - size * slope, size};
}

void Iterate::retune(const DualProduct& product, double step) {
  table_.for_each([&](std::size_t pair) {
    tune_pair(pair, product.pairs[pair].net, product.pairs[pair].load, step);
  });
}

void Iterate::project_terms() {
  if (traits_.needs_pair_step) project_pairs(objective_, table_);
}

void Iterate::recentre() {
  const Box box = traits_.box;
  Cell* const cells = table_.cells.data();
  double* const centres = table_.centre.data();
  const double* const pulls = traits_.curved() ? table_.pull.data() : nullptr;
  table_.for_each([=](std::size_t pair) {
    const double x = box.clamp(cells[pair].value);
    const double move = x - centres[pair];
    cells[pair].value += pulls != nullptr ? move * (1 - pulls[pair]) : move;
    centres[pair] = x;
  });
}

void Iterate::add_to_average() {
  centre_sums_.add(table_.centre.span());
  residual_sums_.add(table_.residual.span());
}

void Iterate::restart_to_average(double samples) {
  centre_sums_.restart(samples, table_.centre.span());
  residual_sums_.restart(samples, table_.residual.span());
}

void Iterate::save_point(StateWriter& writer) const {
  write_array<Node>(writer, "pairs", 2 * table_.size(), [&](std::size_t entry) {
    return entry % 2 == 0 ? table_.low_node(entry / 2) : table_.high_node(entry / 2);
  });
  writer.write("pair_centres", table_.centre.span());
  writer.write("pair_residuals", table_.residual.span());
}

void Iterate::save_cells(StateWriter& writer) const {
  write_array<double>(writer, "pair_values", table_.size(),
                      [&](std::size_t pair) { return table_.cells[pair].value; });
  write_array<double>(writer, "pair_step_sizes", table_.size(),
                      [&](std::size_t pair) { return table_.cells[pair].step_size; });
  writer.write("pair_centre_sums", centre_sums_.sums.span());
  writer.write("pair_residual_sums", residual_sums_.sums.span());
}

std::vector<PairId> Iterate::restore_point(const StateReader& reader) {
  const std::vector<Vertex> ends = read_vertices(reader, "pairs", 2, table_.tiling());
  const std::size_t size = ends.size() / 2;
  parallel::Batches<NewPair> additions(size / PairTable::kGrain + 1);
  parallel::for_indices(size, PairTable::kGrain, [&](std::size_t entry) {
    add_if_missing(ends[2 * entry], ends[2 * entry + 1], additions[entry / PairTable::kGrain]);
  });
  merge(additions, {}, traits_.distance_scale);

  std::vector<PairId> places(size);
  parallel::for_indices(size, PairTable::kGrain, [&](std::size_t entry) {
    places[entry] = table_.find(ends[2 * entry], ends[2 * entry + 1]);
  });
  const auto read_column = [&](const std::string& name, Buffer<double>& column) {
    const std::vector<double> values = read_reals(reader, name, size);
    require_state(std::ranges::all_of(values, [](double x) { return std::isfinite(x); }), name);
    parallel::for_indices(size, PairTable::kGrain,
                          [&](std::size_t entry) { column[places[entry]] = values[entry]; });
  };
  read_column("pair_centres", table_.centre);
  if (traits_.needs_pair_step) read_column("pair_residuals", table_.residual);
  return places;
}

void Iterate::restore_cells(const StateReader& reader) {
  const std::vector<double> values = read_reals(reader, "pair_values", table_.size());
  const std::vector<double> sizes = read_reals(reader, "pair_step_sizes", table_.size());
  table_.for_each([&](std::size_t pair) {
    table_.cells[pair] = {values[pair], sizes[pair]};
    if (!traits_.curved()) return;
    table_.pull[pair] = sizes[pair] * stiffness(objective_.term_at(table_, pair));
  });
  const std::vector<double> centre_sums = reader.reals("pair_centre_sums");
  if (centre_sums.empty()) return;
  require_state(centre_sums.size() == table_.size(), "pair_centre_sums");
  centre_sums_.add(centre_sums);
  residual_sums_.add(read_reals(reader, "pair_residual_sums", table_.residual.size()));
}

}  // namespace trifix
