// The figures and the result of a `PartsSolver` at a stop: its subproblems' labels and metrics,
// joined into those of the whole problem.
#include <algorithm>
#include <numeric>
#include <utility>

#include "core/graph/disjoint_sets.hpp"
#include "core/graph/distance_rows.hpp"
#include "core/solve/parts_solver.hpp"

namespace trifix {
namespace {

// A subproblem whose metric is listed pair by pair. It shares no node with another.
struct ListedPart {
  const std::vector<Node>* nodes = nullptr;
  const Distances* distances = nullptr;
};

// The pairs of each listed part have its distances, and all others those of `rest`.
Distances join_rows(const std::vector<ListedPart>& listed, const Distances& rest) {
  std::vector<std::pair<const ListedPart*, Node>> place_of(rest.nodes);
  for (const ListedPart& part : listed) {
    for (Node rank = 0; rank < part.nodes->size(); ++rank)
      place_of[(*part.nodes)[rank]] = {&part, rank};
  }
  parallel::PerThread<DistanceRows> readers;
  const auto for_row = [&](Node u, const auto& visit) {
    const auto [part, rank] = place_of[u];
    if (part == nullptr) {
      const DistanceRows::Row row = readers.local(rest)[u];
      for (std::size_t at = 0; at < row.columns.size(); ++at)
        visit(row.columns[at], row.values[at]);
      return;
    }
    const Distances& own = *part->distances;
    if (own.unlisted != rest.unlisted) {
      for (Node v = rank + 1; v < own.nodes; ++v) visit((*part->nodes)[v], own(rank, v));
      return;
    }
    for (auto entry = own.row_start[rank]; entry < own.row_start[rank + 1]; ++entry) {
      visit((*part->nodes)[own.columns[entry]], own.values[entry]);
    }
  };
  constexpr std::size_t kRowsPerTask = 64;
  Distances joined{rest.nodes, rest.unlisted, std::vector<std::uint64_t>(rest.nodes + 1UL), {}, {}};
  parallel::for_indices(rest.nodes, kRowsPerTask, [&](std::size_t u) {
    for_row(static_cast<Node>(u), [&](Node, double) { ++joined.row_start[u + 1]; });
  });
  std::partial_sum(joined.row_start.begin(), joined.row_start.end(), joined.row_start.begin());
  parallel::resize(joined.columns, joined.row_start.back());
  parallel::resize(joined.values, joined.row_start.back());
  parallel::for_indices(rest.nodes, kRowsPerTask, [&](std::size_t u) {
    std::uint64_t next = joined.row_start[u];
    for_row(static_cast<Node>(u), [&](Node v, double distance) {
      joined.columns[next] = v;
      joined.values[next++] = distance;
    });
  });
  return joined;
}

// Two parts lie at least as far apart as any two nodes within one, which keeps all triangles.
double distance_between_parts(const std::vector<ListedPart>& listed, double least) {
  for (const ListedPart& part : listed) {
    least = std::max(least, part.distances->unlisted);
    for (const double distance : part.distances->values) least = std::max(least, distance);
  }
  return least;
}

bool has_metric_of_labels(const Figures& own) {
  return own.relaxation(own.best) == own.best.as_metric;
}

}  // namespace

void PartsSolver::add_links_of_labels(std::size_t index, std::vector<Link>& links) const {
  const std::vector<Node>& nodes = parts().subproblems[index].nodes;
  const Labels labels = pool_.labels(index);
  if (parts().polytope == Polytope::cuts) {
    for (Node u = 1; u < nodes.size(); ++u)
      links.push_back({nodes[0], nodes[u], 0, labels[u] != 0});
  } else {
    for (const Link& link : links_of_clusters(labels))
      links.push_back({nodes[link.u], nodes[link.v]});
  }
}

// Blocks form a tree, so the links of one never contradict those of others.
Labels PartsSolver::labels() const {
  if (std::isnan(reported_.objective)) return {};
  std::vector<Link> links = parts().settled_links;
  for (std::size_t index = 0; index < pool_.size(); ++index) add_links_of_labels(index, links);
  DisjointSets sets(parts().part_of.size());
  for (const Link& link : links) sets.join(link.u, link.v, link.crossing);
  Labels joined = sets.numbered().places;
  for (Node& place : joined) place = parts().polytope == Polytope::cuts ? place % 2 : place / 2;
  renumber(joined);
  return joined;
}

Summary PartsSolver::summary() {
  update_totals();
  const double floor = parts().gap_floor;
  Summary summary{.nodes = static_cast<Node>(parts().part_of.size()),
                  .passes = rounds_,
                  .bound = reported_.bound,
                  .relaxation = reported_.relaxation,
                  .gap = relative_gap(reported_.relaxation, reported_.bound, floor),
                  .parts = parts().parts};
  for (const Figures& own : pool_.figures()) {
    summary.nonzero_duals += static_cast<std::uint64_t>(own.certified_duals);
  }
  if (std::isnan(reported_.objective)) return summary;
  summary.objective = reported_.objective;
  summary.clusters = std::ranges::max(labels()) + 1;
  summary.objective_bound = objective_bound();
  summary.objective_gap = relative_gap(reported_.objective, objective_bound(), floor);
  summary.proven_optimal = reported_.proven;
  summary.parts_proven =
      static_cast<Node>(std::ranges::count(score_parts(parts(), pool_.figures()).proven, 1U));
  tree_figures().add_to(summary);
  return summary;
}

Result PartsSolver::conclude(std::optional<double> seconds) {
  const Deadline deadline(seconds);
  update_totals();
  const bool is_solved = step_ == Step::stop && standing().lp_solved;

  // A parked subproblem is woken only if it has no labels yet, or a metric that beats them.
  std::vector<std::uint32_t> open =
      flags([](const Figures& own) { return !has_metric_of_labels(own); });
  for (const auto& [index, solver] : pool_.residents()) open[index] = 1;
  std::vector<std::optional<Distances>> metrics(pool_.size());
  std::vector<double> values;
  for (const Figures& own : pool_.figures()) values.push_back(own.best.as_metric);
  const auto expand = [&](std::size_t index, ModelSolver& solver, ProgressMonitor&) {
    const bool is_resident = pool_.residents().contains(index);
    const bool as_links =
        parts().has_labels && (parts().has_blocks || !is_resident || options_.omits_distances());
    Result own = solver.conclude(deadline.seconds_left(), as_links ? Listing::links : Listing::rows,
                                 is_resident && !is_solved);
    values[index] = own.summary.relaxation;
    if (values[index] != solver.figures().best.as_metric) metrics[index] = std::move(own.distances);
    return true;
  };
  // Those that time leaves out have the metric of their labels.
  const bool needs_all =
      std::ranges::any_of(values, [](double value) { return std::isnan(value); });
  ProgressMonitor monitor = needs_all ? ProgressMonitor() : monitor_until(deadline);
  pool_.run(open, expand, SubproblemPool::Keep::labels, monitor);

  Result result{summary(), {}, labels(), {}};
  result.summary.relaxation = total_value(parts(), values);
  result.summary.gap = relative_gap(result.summary.relaxation, reported_.bound, parts().gap_floor);
  if (parts().has_labels && std::ranges::none_of(metrics, &std::optional<Distances>::has_value)) {
    result.distances = metric_of_clusters(result.labels, 1);
    return result;
  }

  std::vector<Link> links = parts().settled_links;
  std::vector<ListedPart> listed;
  for (std::size_t index = 0; index < pool_.size(); ++index) {
    const std::vector<Node>& nodes = parts().subproblems[index].nodes;
    const std::optional<Distances>& own = metrics[index];
    if (!own) {
      add_links_of_labels(index, links);
    } else if (own->has_rows()) {
      listed.push_back({&nodes, &*own});
    } else {
      for (const auto& [u, v, length, crossing] : own->links->links()) {
        links.push_back({nodes[u], nodes[v], length, crossing});
      }
    }
  }
  const bool two_sided = parts().polytope == Polytope::cuts;
  const double cap = parts().has_labels ? parts().cap : distance_between_parts(listed, parts().cap);
  result.distances =
      metric_of_links(result.summary.nodes, two_sided ? 0.5 : cap, two_sided, std::move(links));
  if (!listed.empty() || !parts().has_labels)
    result.distances = join_rows(listed, result.distances);
  return result;
}

}  // namespace trifix
