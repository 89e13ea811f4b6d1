#include "core/flow/flow_solver.hpp"

#include <array>
#include <bit>
#include <cmath>
#include <numeric>

#include "core/data/state_arrays.hpp"
#include "core/flow/flow_multipliers.hpp"
#include "core/graph/labels.hpp"
#include "core/model/gap.hpp"

namespace trifix {
namespace {

// The gap falls ever more slowly, and never stops. A flow ends where that no longer pays.
constexpr StallWatch::Patience kFlowPatience{.progress = 0.15, .least = 1000, .share = 0.25};
// In the first rounds, no metric of the flow beats labels that are this near to its bound.
constexpr std::uint32_t kRoundsForLabels = 7;
constexpr double kGapOfGoodLabels = 0.03;
constexpr double kStepsPerArcScanned = 0.5;
constexpr double kStepsPerPairRouted = 1;
constexpr double kStepsPerEdgeOfBatch = 1;

// The first levels: below the top, or in a concurrent flow above the floor. There, a path inside
// one side should be shorter than an edge of the cut.
constexpr double kDepthIfCut = 1.2;
constexpr double kDepthInside = 2;
constexpr double kHeightIfCut = 9;
constexpr double kHeightInside = 2;

constexpr double kFirstRise = 4;
constexpr double kLaterRise = 3;
constexpr double kFirstSlack = 0.05;
constexpr double kFirstConcurrentRise = 4;
constexpr double kFirstLeak = 0.025;
constexpr double kRoomBelowTop = 2;

// More batches react sooner to an overload, but each visits all edges. A source reaches about four
// times as many nodes as its cluster has.
Node batches_for(double pairs_reached, std::size_t edges) {
  constexpr double kPairsPerEdgeOfBatch = 5;
  constexpr double kLeastBatches = 32;
  constexpr double kMostBatches = 256;
  return static_cast<Node>(
      std::clamp(pairs_reached / (kPairsPerEdgeOfBatch * static_cast<double>(edges + 1)),
                 kLeastBatches, kMostBatches));
}

RouterSetup setup_for(const Model& model, const FlowSolver::Start& start) {
  const Support& support = *model.support;
  const bool is_concurrent = model.flow->is_concurrent;
  const double nodes = support.nodes();
  const double reached =
      is_concurrent ? nodes * nodes : 8 * static_cast<double>(start.pairs_together);
  const Adjacency* const structure = support.structure();
  RouterSetup setup{is_concurrent,
                    structure != nullptr ? support.order() : singletons(support.nodes()),
                    batches_for(reached, structure != nullptr ? structure->entries.size() / 2 : 0),
                    is_concurrent && start.score > 0 ? start.score : 1};
  std::ranges::stable_sort(setup.order, {}, [&](Node u) { return start.labels[u]; });
  return setup;
}

RouterSetup saved_setup(const Model& model, const StateReader& certificate,
                        const StateReader& state) {
  RouterSetup setup{model.flow->is_concurrent, certificate.integers("nodes"),
                    read_count(state, "batches_of_round"), read_duals(state, "sparsity", 1)[0]};
  const Labels all = singletons(model.support->nodes());
  Labels sorted = setup.order;
  std::ranges::sort(sorted);
  require_state(sorted == all, "flow/nodes");
  return setup;
}

// A metric costs nearly a round, so they come ever more seldom.
bool measures_after(std::uint32_t rounds) {
  return rounds >= 3 && is_milestone(rounds);
}

}  // namespace

FlowSolver::FlowSolver(const Model& model, RouterSetup setup, Storage& storage)
    : objective_(*model.objective),
      storage_(storage),
      setup_(std::move(setup)),
      problem_(model.flow->make()),
      router_(problem_, setup_, storage),
      bound_(problem_, setup_.is_concurrent, router_, storage),
      metric_(problem_, setup_.is_concurrent, objective_, router_, storage),
      stall_watch_(kFlowPatience) {}

FlowSolver::FlowSolver(const Model& model, const Start& start, Storage& storage)
    : FlowSolver(model, setup_for(model, start), storage) {
  start_levels(start.labels);
  begin_round();
}

// The edges that the labels cut start longer than the others, and light edges longer than heavy
// ones.
void FlowSolver::start_levels(const Labels& labels) {
  const Network& network = router_.network();
  router_.for_edges([&](std::size_t edge) {
    const bool is_cut = labels[network.user_nodes[network.low_end(edge)]] !=
                        labels[network.user_nodes[network.high_end(edge)]];
    const double level =
        setup_.is_concurrent
            ? router_.floor(edge) + (is_cut ? kHeightIfCut : kHeightInside)
            : router_.top() - (is_cut ? kDepthIfCut : kDepthInside) + router_.lightness(edge) / 2;
    router_.levels[edge] = router_.clamped(edge, level);
  });
}

// The step shrinks with the round's number, and later with its power 3/4, as the noise of single
// trees is what is left. Early rounds aim a little below the capacities.
RoundStep FlowSolver::next_step() const {
  if (setup_.is_concurrent) return next_concurrent_step();
  const double round = passes() + 1;
  const double rise =
      std::max(kFirstRise / round, kLaterRise / (std::sqrt(round) * std::sqrt(std::sqrt(round))));
  return {rise, rise * (1 - kFirstSlack / round)};
}

// The loads are measured against the best cut, or against the last round's mean congestion where
// that was worse. The means weigh each edge by its part of the metric's value. The worst edge sets
// the bound, so the leak has those that are short, and thus cheap to spare, aim below their
// capacities. Levels that come near the top are all lowered.
RoundStep FlowSolver::next_concurrent_step() const {
  double used = 0;
  double room = 0;
  double height = 0;
  double level = 0;
  for (std::size_t edge = 0; edge < router_.edges(); ++edge) {
    const double length = router_.length_at(router_.levels[edge]);
    const double weight = length * router_.network().capacities[edge];
    used += length * bound_.round_loads()[edge] * router_.flow_per_load();
    room += weight;
    height += weight * (router_.levels[edge] - router_.floor(edge));
    level += weight * router_.levels[edge];
  }
  if (!(room > 0)) return {};
  const double root = std::sqrt(passes() + 1.0);
  const double rise = kFirstConcurrentRise / std::sqrt(root);
  const double leak = rise * kFirstLeak / root;
  const double critical_height = std::max(height / room, kHeightIfCut - 1);
  const double excess = std::max(level / room - (router_.top() - kRoomBelowTop), 0.0);
  return {rise / std::max(used / room, 1.0), rise - leak * critical_height + excess / 2, leak};
}

void FlowSolver::begin_round() {
  round_steps_.push_back(next_step());
  bound_.begin_round(passes());
  batch_ = 0;
}

bool FlowSolver::route(Node batch, ProgressMonitor& monitor) {
  const std::span<const std::uint32_t> masses = router_.masses();
  const auto reach = router_.search_batch(
      batch, monitor, [&](TreeSearch& trees, std::span<std::uint64_t> loads, Node group) {
        const std::uint32_t* const of_sources = &masses[std::size_t{group} * TreeSearch::kLanes];
        return trees.route(group, masses,
                           [=](Node lane, Node, std::size_t arc, std::uint32_t mass) {
                             loads[arc] += std::uint64_t{of_sources[lane]} * mass;
                           });
      });
  if (!reach) return false;
  const double weight =
      FlowMetric::weight_of_batch(std::uint64_t{passes()} * router_.batches() + batch);
  router_.end_batch(batch, round_steps_.back(), [&](std::size_t edge, double load, Length length) {
    bound_.note_load(edge, load);
    metric_.note_length(edge, length, weight);
  });
  bound_.end_batch(passes(), batch, *reach);
  steps_of_pass_ += kStepsPerArcScanned * static_cast<double>(reach->arcs_scanned) +
                    kStepsPerPairRouted * static_cast<double>(reach->pairs) +
                    kStepsPerEdgeOfBatch * static_cast<double>(router_.edges());
  return true;
}

bool FlowSolver::advance(bool wants_metric, double known, ProgressMonitor& monitor) {
  const Node batches = router_.batches();
  const bool measures =
      wants_metric && measures_after(passes() + 1) &&
      (passes() >= kRoundsForLabels ||
       relative_gap(known, bounds_.back(), objective_.traits().gap_floor) > kGapOfGoodLabels);
  const Node last = measures ? 2 * batches : batches;
  const auto ends_batch = [&] {
    return ++batch_ == last ||
           monitor.proceed_from_safe_point(((batch_ - 1) % batches + 1.0) / batches);
  };
  const double share_of_routing = measures ? 0.6 : 1;
  monitor.enter(0, share_of_routing);
  router_.follow_levels();
  while (batch_ < batches) {
    if (!route(batch_, monitor) || !ends_batch()) return false;
  }
  monitor.enter(share_of_routing, 1);
  if (measures) metric_.hold_lengths();
  while (batch_ < last) {
    const std::optional<double> arcs = metric_.measure(batch_ - batches, monitor);
    if (!arcs) return false;
    steps_of_pass_ += kStepsPerArcScanned * *arcs;
    if (!ends_batch()) return false;
  }

  const ObjectiveTraits& traits = objective_.traits();
  const double value = std::fmin(traits.sense() * known, traits.sense() * metric_.value());
  stall_watch_.observe(traits.sense() * bound(), value);
  bounds_.push_back(bound());
  steps_ += std::exchange(steps_of_pass_, 0);
  begin_round();
  return true;
}

bool FlowSolver::is_closing_in_on(double score) const {
  constexpr std::size_t kLeastPasses = 12;
  constexpr double kShareLeft = 0.85;
  return passes() < kLeastPasses || std::abs(score - bounds_.back()) <=
                                        kShareLeft * std::abs(score - bounds_[passes() / 3 - 1]);
}

std::span<const RoundStep> FlowSolver::steps_of_best() const {
  const Window& best = bound_.best();
  return std::span(round_steps_)
      .subspan(best.first_round, (best.batches + router_.batches() - 1) / router_.batches());
}

std::optional<Multipliers> FlowSolver::multipliers(ProgressMonitor& monitor) const {
  Router replay(problem_, setup_, storage_);
  return multipliers_of_flow(replay, bound_.best(), steps_of_best(), bound(), monitor);
}

void FlowSolver::save(StateWriter& certificate, StateWriter& state) const {
  const auto write_steps = [](StateWriter& writer, std::span<const RoundStep> steps) {
    std::vector<double> numbers;
    for (const auto& [rise, fall, leak] : steps) numbers.insert(numbers.end(), {rise, fall, leak});
    writer.write("steps", numbers);
  };
  router_.write_rule(certificate);
  write_steps(certificate, steps_of_best());
  write_steps(state, round_steps_);
  bound_.save(certificate, state);
  metric_.save(state);
  stall_watch_.save(state, "stall_watch");
  state.write("levels", router_.levels.span());
  state.write("bounds", bounds_);
  state.write("work", std::array{steps_, steps_of_pass_});
  write_scalar(state, "batch", batch_);
  write_scalar(state, "batches_of_round", router_.batches());
  write_scalar(state, "sparsity", setup_.sparsity);
}

FlowSolver::FlowSolver(const Model& model, const StateReader& certificate, const StateReader& state,
                       Storage& storage)
    : FlowSolver(model, saved_setup(model, certificate, state), storage) {
  bound_.restore(certificate, state);
  metric_.restore(state);
  stall_watch_.restore(state, "stall_watch");
  const std::vector<double> levels = read_finite(state, "levels", router_.edges());
  router_.for_edges(
      [&](std::size_t edge) { router_.levels[edge] = router_.clamped(edge, levels[edge]); });
  bounds_ = state.reals("bounds");
  const std::vector<double> saved = read_finite(state, "steps", 3 * (bounds_.size() + 1));
  for (std::size_t entry = 0; entry < saved.size(); entry += 3) {
    round_steps_.push_back({saved[entry], saved[entry + 1], saved[entry + 2]});
  }
  const std::vector<double> work = read_duals(state, "work", 2);
  steps_ = work[0];
  steps_of_pass_ = work[1];
  batch_ = read_count(state, "batch", 2 * router_.batches() - 1);
  const Window& best = bound_.best();
  require_state(std::uint64_t{best.first_round} * router_.batches() + best.batches <=
                    std::uint64_t{passes() + 1} * router_.batches(),
                "flow/batches");
}

}  // namespace trifix
