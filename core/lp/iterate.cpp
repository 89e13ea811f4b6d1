#include "core/lp/iterate.hpp"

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
  return {singletons(support.nodes()), load, true};
}

// Row u lists the later nodes whose pairs with u must be links because of the domain. Those are its
// own pairs, which paths must see, and the other pairs inside its classes whose cost it decides.
Members links_of_domain(const Domain& domain, const Support& support) {
  Members links = Members::grouped(support.nodes(), [&](const auto& add) {
    for (const auto& [u, v, relation] : domain.pairs()) add(std::min(u, v), std::max(u, v));
    for (Node group = 0; group < domain.classes().nodes(); ++group) {
      for (auto later = domain.classes()[group]; !later.empty();) {
        const Node u = later.front();
        later = later.subspan(1);
        for (const Node v : later) {
          if (support.unlisted_weight(u, v) != 0) add(u, v);
        }
      }
    }
  });
  links.for_nodes([&](Node u) { std::ranges::sort(links[u]); });
  return links;
}

// Makes the pairs of u with these nodes links, and lists those that are not listed.
void add_links(Node u, std::span<const Node> others, const Support& support,
               std::vector<ListedPair>& pairs) {
  std::ranges::sort(pairs, {}, &ListedPair::v);
  const std::size_t listed = pairs.size();
  for (const Node v : others) {
    const std::span own(pairs.data(), listed);
    const auto found = std::ranges::lower_bound(own, v, {}, &ListedPair::v);
    if (found != own.end() && found->v == v) {
      found->link = true;
    } else {
      pairs.push_back({v, support.unlisted_weight(u, v), true});
    }
  }
}

parallel::Batches<NewPair> listed_pairs(const Workspace& workspace) {
  constexpr std::size_t kNodesPerBatch = 32;
  const PairTable& table = workspace.table;
  const Support& support = workspace.support;
  const bool restricted = !workspace.domain.empty();
  const Members fixed = restricted ? links_of_domain(workspace.domain, support) : Members();
  parallel::Batches<NewPair> batches(table.nodes() / kNodesPerBatch + 1);
  parallel::for_ranges(table.nodes(), kNodesPerBatch, [&](std::size_t begin, std::size_t end) {
    std::vector<ListedPair> pairs;
    std::vector<NewPair> batch;
    for (Vertex vertex = Vertex::at(begin); vertex.index < end; ++vertex) {
      const Node u = table.tiling().to_user(vertex);
      pairs.clear();
      support.list_pairs(u, pairs);
      if (restricted) add_links(u, fixed[u], support, pairs);
      for (const auto& [v, weight, link] : pairs) {
        batch.push_back({table.key(vertex, table.tiling().from_user(v), link), weight,
                         workspace.objective.start(workspace.term(u, v, weight))});
      }
    }
    batches[begin / kNodesPerBatch] = std::move(batch);
  });
  return batches;
}

}  // namespace

void write_point(const Point& point, StateWriter& writer) {
  writer.write("pairs", point.pairs);
  writer.write("pair_centres", point.centres);
  writer.write("pair_residuals", point.residuals);
}

Point read_point(const StateReader& reader, Node nodes) {
  Point point{read_nodes(reader, "pairs", 2, nodes), {}, {}};
  const std::size_t size = point.pairs.size() / 2;
  point.centres = read_finite(reader, "pair_centres", size);
  point.residuals = reader.reals("pair_residuals");
  const auto is_finite = [](double value) { return std::isfinite(value); };
  require_state((point.residuals.empty() || point.residuals.size() == size) &&
                    std::ranges::all_of(point.residuals, is_finite),
                "pair_residuals");
  return point;
}

Iterate::Iterate(const Model& model, const Domain& domain, IterateRules rules, Storage& storage)
    : traits_(model.objective->traits()),
      rules_(rules),
      table_(make_tiling(*model.support, rules.keeps_node_order), traits_.needs_pair_step,
             traits_.curved(), storage),
      workspace_(*model.objective, *model.support, domain, table_, storage),
      centre_sums_(storage),
      residual_sums_(storage) {
  merge(listed_pairs(workspace_), {}, traits_.distance_scale);
  if (domain.empty()) return;
  contradicts_domain_ = table_.maximum([&](std::size_t pair) {
    const Term term = workspace_.term_at(pair);
    return term.lower - term.upper;
  }) > 0;
}

void Iterate::merge(const parallel::Batches<NewPair>& additions, std::span<const std::uint8_t> keep,
                    double step) {
  if (!table_.merge(additions, keep)) return;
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
    return needs_no_centre(workspace_.term_at(pair)) ? 0.0 : 1.0;
  };
  return workspace_.support.unlisted() == Unlisted::free || table_.maximum(pulled) > 0;
}

// A diagonal preconditioner: a pair's proximal weight follows its cost and load, so that each moves
// at about the same pace whatever the scale and spread of the weights.
double Iterate::step_size(const Term& term, double load, double step) const {
  if (term.lower >= term.upper && !traits_.needs_pair_step) return 0;
  const double curvature = stiffness(term);
  if (needs_no_centre(term)) return 1 / curvature;
  const double slope = std::abs(term.cost) + term.penalty + load + kLeastCost * traits_.cost_scale;
  return 1 / std::max(curvature, slope / step);
}

void Iterate::tune_pair(std::size_t pair, double net, double load, double step) {
  const Term term = workspace_.term_at(pair);
  const double size = step_size(term, load, step);
  if (size == 0) table_.centre[pair] = term.clamp(table_.centre[pair]);
  const double centre = table_.centre[pair];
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
  if (traits_.needs_pair_step) project_pairs(workspace_, table_);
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

std::vector<Node> Iterate::nodes_of_pairs() const {
  std::vector<Node> nodes;
  parallel::resize(nodes, 2 * table_.size());
  table_.for_each([&](std::size_t pair) {
    nodes[2 * pair] = table_.low_node(pair);
    nodes[2 * pair + 1] = table_.high_node(pair);
  });
  return nodes;
}

Point Iterate::point() const {
  const auto copy_of = [](std::span<const double> all) {
    return std::vector(all.begin(), all.end());
  };
  return {nodes_of_pairs(), copy_of(table_.centre.span()), copy_of(table_.residual.span())};
}

bool Iterate::set_point(const Point& point) {
  const std::size_t size = point.centres.size();
  if (size == 0) return table_.size() == 0;
  const auto end_of = [&](std::size_t entry, std::size_t end) {
    return table_.tiling().from_user(point.pairs[2 * entry + end]);
  };
  parallel::Batches<NewPair> additions(size / PairTable::kGrain + 1);
  parallel::for_indices(size, PairTable::kGrain, [&](std::size_t entry) {
    add_if_missing(end_of(entry, 0), end_of(entry, 1), additions[entry / PairTable::kGrain]);
  });
  merge(additions, {}, traits_.distance_scale);

  std::atomic<bool> in_order = size == table_.size();
  parallel::for_indices(size, PairTable::kGrain, [&](std::size_t entry) {
    const PairId pair = table_.find(end_of(entry, 0), end_of(entry, 1));
    table_.centre[pair] = point.centres[entry];
    if (traits_.needs_pair_step && !point.residuals.empty()) {
      table_.residual[pair] = point.residuals[entry];
    }
    if (pair != entry && in_order) in_order = false;
  });
  return in_order;
}

void Iterate::move_to(const EdgeLength& distance) {
  table_.for_each([&](std::size_t pair) {
    table_.centre[pair] = distance(table_.low_node(pair), table_.high_node(pair));
  });
}

void Iterate::save_point(StateWriter& writer) const {
  writer.write("pairs", nodes_of_pairs());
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

void Iterate::restore_cells(const StateReader& reader) {
  const std::vector<double> values = read_reals(reader, "pair_values", table_.size());
  const std::vector<double> sizes = read_reals(reader, "pair_step_sizes", table_.size());
  table_.for_each([&](std::size_t pair) {
    table_.cells[pair] = {values[pair], sizes[pair]};
    if (!traits_.curved()) return;
    table_.pull[pair] = sizes[pair] * stiffness(workspace_.term_at(pair));
  });
  const std::vector<double> centre_sums = reader.reals("pair_centre_sums");
  if (centre_sums.empty()) return;
  require_state(centre_sums.size() == table_.size(), "pair_centre_sums");
  centre_sums_.add(centre_sums);
  residual_sums_.add(read_reals(reader, "pair_residual_sums", table_.residual.size()));
}

}  // namespace trifix
