#include "core/verify/flow.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>
#include <utility>

#include "core/verify/flow_trees.hpp"
#include "parallel/loops.hpp"

namespace trifix::verification {
namespace {

constexpr std::size_t kEdgesPerTask = 8192;

/// The stored arrays, as docs/certificate.md defines them.
struct FlowRule {
  explicit FlowRule(const StateReader& certificate)
      : nodes(certificate.integers("flow/nodes")),
        masses(certificate.integers("flow/masses")),
        edges(certificate.integers("flow/edges")),
        sources(certificate.integers("flow/sources")),
        batch_sizes(certificate.integers("flow/batch_sizes")),
        batches(certificate.integers("flow/batches")),
        gains(certificate.reals("flow/gains")),
        floors(certificate.reals("flow/floors")),
        levels(certificate.reals("flow/levels")),
        batch_shares(certificate.reals("flow/batch_shares")),
        steps(certificate.reals("flow/steps")),
        constants(certificate.reals("flow/constants")) {}

  std::vector<std::uint32_t> nodes, masses, edges, sources, batch_sizes, batches;
  std::vector<double> gains, floors, levels, batch_shares, steps, constants;

  [[nodiscard]] double mass_unit() const { return constants[0]; }
  [[nodiscard]] double cap() const { return constants[1]; }
  [[nodiscard]] double top() const { return constants[2]; }
  [[nodiscard]] double highest() const { return constants[3]; }
  [[nodiscard]] std::uint64_t rounds() const {
    return (std::uint64_t{batches[0]} + batch_sizes.size() - 1) / batch_sizes.size();
  }

  [[nodiscard]] bool is_well_formed(Node count) const {
    const auto lists_each_node_once = [count](std::vector<Node> list) {
      std::ranges::sort(list);
      return list.size() == count && std::ranges::adjacent_find(list) == list.end() && count > 0 &&
             list.back() < count;
    };
    const auto total = [](const std::vector<std::uint32_t>& values) {
      return std::accumulate(values.begin(), values.end(), std::uint64_t{0});
    };
    const auto are_finite = [](const std::vector<double>& values) {
      return std::ranges::all_of(values, [](double value) { return std::isfinite(value); });
    };
    for (std::size_t end = 0; end + 1 < edges.size(); end += 2) {
      if (edges[end] == edges[end + 1] || std::max(edges[end], edges[end + 1]) >= count)
        return false;
    }
    return lists_each_node_once(nodes) && lists_each_node_once(sources) && masses.size() == count &&
           total(masses) <= INT32_MAX && edges.size() <= UINT32_MAX &&
           edges.size() == 2 * gains.size() && levels.size() == gains.size() &&
           total(batch_sizes) == count && batch_shares.size() == batch_sizes.size() &&
           batches.size() == 1 && steps.size() == 3 * rounds() && constants.size() == 4 &&
           are_finite(gains) && are_finite(levels) && are_finite(batch_shares) &&
           are_finite(steps) && are_finite(constants) && mass_unit() > 0 && cap() >= 1 &&
           cap() <= 0x1p29 && floors.size() == gains.size() && are_finite(floors) && top() >= 0 &&
           top() <= 29;
  }

  [[nodiscard]] std::int32_t length_at(double level) const {
    const double reached = std::clamp(level, 0.0, top());
    const auto whole = static_cast<int>(reached);
    return static_cast<std::int32_t>((1 + (reached - whole)) * (1 << whole));
  }
};

/// Here a node's number is its place in `FlowRule::nodes`.
class Replay {
 public:
  explicit Replay(FlowRule& rule)
      : rule_(rule),
        places_(rule.nodes.size()),
        arcs_of_edges_(rule.edges.size()),
        loads_(rule.gains.size()) {
    for (Node place = 0; place < places_.size(); ++place) places_[rule.nodes[place]] = place;
    std::vector<std::tuple<Node, Node, std::uint32_t>> arcs;
    for (std::uint32_t end = 0; end < rule.edges.size(); ++end) {
      arcs.emplace_back(places_[rule.edges[end]], places_[rule.edges[end ^ 1U]], end);
    }
    std::ranges::sort(arcs);
    graph_.first.resize(places_.size() + 1);
    for (const auto& [from, to, end] : arcs) {
      ++graph_.first[from + 1];
      arcs_of_edges_[end] = static_cast<std::uint32_t>(graph_.targets.size());
      graph_.targets.push_back(to);
      graph_.lengths.push_back(rule.length_at(rule.levels[end / 2]));
    }
    std::partial_sum(graph_.first.begin(), graph_.first.end(), graph_.first.begin());
    for (Node& source : rule.sources) source = places_[source];
  }

  RoutedFlow run() && {
    std::span<const Node> sources;
    for (std::size_t count = 0; count < rule_.batches[0]; ++count) {
      const std::size_t batch = count % rule_.batch_sizes.size();
      const double* const step = &rule_.steps[3 * (count / rule_.batch_sizes.size())];
      if (batch == 0) sources = rule_.sources;
      route(sources.first(rule_.batch_sizes[batch]));
      sources = sources.subspan(rule_.batch_sizes[batch]);
      move_levels(step[0], step[1], step[2], rule_.batch_shares[batch]);
    }
    RoutedFlow flow{.mass_unit = rule_.mass_unit(),
                    .rounds = rule_.rounds(),
                    .pairs = pairs_,
                    .sent = sent_,
                    .error = (rule_.batches[0] + 8.0L) * kRealEpsilon +
                             4 * std::numeric_limits<double>::epsilon()};
    for (const Node place : places_) flow.masses.push_back(rule_.masses[place]);
    flow.loads.resize(places_.size());
    for (std::size_t edge = 0; edge < loads_.size(); ++edge) {
      const auto [u, v] = std::minmax(rule_.edges[2 * edge], rule_.edges[2 * edge + 1]);
      flow.loads[u].push_back({v, static_cast<double>(loads_[edge])});
    }
    return flow;
  }

 private:
  void route(std::span<const Node> sources) {
    parallel::for_ranges(
        sources.size(), Trees::kMostSources, [&](std::size_t begin, std::size_t end) {
          trees_.local(graph_, rule_.masses, static_cast<std::int32_t>(rule_.cap()))
              .route(sources.subspan(begin, end - begin));
        });
  }

  void move_levels(double rise, double fall, double leak, double share) {
    std::vector<Trees*> all;
    std::uint64_t sent = 0;
    trees_.for_each([&](Trees& own) {
      all.push_back(&own);
      sent += std::exchange(own.sent, 0);
      pairs_ += std::exchange(own.pairs, 0);
    });
    sent_ += static_cast<Real>(sent);
    parallel::for_indices(loads_.size(), kEdgesPerTask, [&](std::size_t edge) {
      const std::span<const std::uint32_t> arcs(&arcs_of_edges_[2 * edge], 2);
      std::uint64_t load = 0;
      for (Trees* const own : all) {
        for (const std::uint32_t arc : arcs) load += std::exchange(own->loads[arc], 0);
      }
      loads_[edge] += static_cast<Real>(load);
      const double floor = rule_.floors[edge];
      double& level = rule_.levels[edge];
      level = level + rise * (static_cast<double>(load) * rule_.gains[edge]) -
              share * (fall + leak * (level - floor));
      level = level > floor ? std::min(level, rule_.highest()) : floor;
      for (const std::uint32_t arc : arcs) graph_.lengths[arc] = rule_.length_at(level);
    });
  }

  FlowRule& rule_;
  std::vector<Node> places_;
  ArcLists graph_;
  std::vector<std::uint32_t> arcs_of_edges_;
  std::vector<Real> loads_;
  Real sent_ = 0;
  std::uint64_t pairs_ = 0;
  parallel::PerThread<Trees> trees_;
};

}  // namespace

RoutedFlow route_flow(const StateReader& certificate, Node nodes) {
  FlowRule rule(certificate);
  if (!rule.is_well_formed(nodes)) return {.faults = 1};
  return Replay(rule).run();
}

}  // namespace trifix::verification
