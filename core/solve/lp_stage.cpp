#include "core/solve/lp_stage.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "core/cyclic/cyclic_method.hpp"
#include "core/data/state_arrays.hpp"
#include "core/regularized/regularized_solver.hpp"
#include "core/solve/termination.hpp"

namespace trifix {
namespace {

// The active method needs a variable for each pair inside a cluster, and several passes to find
// them. So a flow has a round for each so many of those pairs, if they far outnumber the edges.
// That is at most about a tenth of the run.
constexpr double kPairsPerRound = 125'000;
constexpr double kLeastPairsPerEdge = 10;
constexpr double kLeastRounds = 2;
constexpr double kMostFirstRounds = 16;

// The flow of a sparsest cut often meets the labels, and so goes on while it closes in on them.
constexpr std::uint32_t kMostConcurrentRounds = 256;
constexpr std::uint32_t kMostRoundsIfSmall = 24;
constexpr std::uint64_t kPairsOfLargeRelaxation = 1'000'000;
// A flow that proves less than this share of the best cut is a poor start.
constexpr double kLeastShareOfCut = 0.5;

bool has_large_relaxation(const Model& model) {
  return pair_count(model.support->nodes()) > kPairsOfLargeRelaxation;
}

}  // namespace

bool flow_has_own_passes(const Model& model, const Options& options) {
  if (options.method != Method::active) return options.method == Method::flow;
  return model.flow && !options.regularized && has_large_relaxation(model);
}

WarmStart read_warm_start(const StateReader& certificate, const StateReader& state,
                          const Support& support) {
  return {read_point(state, support.nodes()),
          read_multipliers(certificate, support.nodes(), support.twins()),
          read_count(state, "passes"), read_scalar(state, "step")};
}

void LpStage::set_up_relaxation() {
  if (lp_) return;
  const MethodChoice method = options_.method == Method::cyclic
                                  ? CyclicMethod::choice(model_.objective->traits())
                                  : kActiveMethod;
  lp_ = options_.regularized ? regularized_solver(model_, options_, method, storage_)
                             : std::make_unique<LpSolver>(model_, options_, method, storage_);
}

std::uint64_t LpStage::passes() const {
  return flow_passes_ + (lp_ ? relaxation()->passes() : 0);
}

double LpStage::steps() const {
  return flow_steps_ + (lp_ ? relaxation()->steps() : 0);
}

bool LpStage::in_pass() const {
  return (flow_ && flow_->in_pass()) || (lp_ && relaxation()->in_pass());
}

EdgeLength LpStage::lengths() const {
  if (flow_ && !has_begun_relaxation())
    return [&source = flow_->metric()](Node u, Node v) { return source.mean_length(u, v); };
  if (lp_ && (has_begun_relaxation() || !model_.flow))
    return [&source = *relaxation()](Node u, Node v) { return source.distance(u, v); };
  return {};
}

double LpStage::value(double known) const {
  const double sense = model_.objective->traits().sense();
  if (flow_) known = sense * std::fmin(sense * known, sense * flow_->metric().value());
  return lp_ ? lp_->value(known) : known;
}

double LpStage::bound() {
  const double plain = lp_ ? lp_->bound() : model_.objective->report_bound(0);
  const bool maximised = model_.objective->traits().maximised;
  return flow_ && is_better(plain, flow_->bound(), maximised) ? flow_->bound() : plain;
}

double LpStage::gap(double known) {
  if (lp_ && options_.regularized) return lp_->gap(known);
  return relative_gap(value(known), bound(), model_.objective->traits().gap_floor);
}

bool LpStage::solved(double known) {
  if (flow_ && flow_has_own_passes(model_, options_))
    return passes() > 0 && gap(known) <= options_.gap;
  return lp_ && relaxation()->passes() > 0 && lp_->solved(known);
}

bool LpStage::stalled() const {
  return options_.method == Method::flow ? flow_ && flow_->stalled() : lp_ && lp_->stalled();
}

void LpStage::require_uncrossed(double value) {
  if (lp_) lp_->require_uncrossed(value);
  const ObjectiveTraits& traits = model_.objective->traits();
  if (flow_) trifix::require_uncrossed(flow_->bound(), value, traits.maximised, traits.gap_floor);
}

std::optional<Metric> LpStage::final_metric(double known, Listing listing,
                                            ProgressMonitor* last_repair,
                                            ProgressMonitor& monitor) {
  if (flow_ && !std::isnan(flow_->metric().value()))
    return Metric{flow_->metric().distances(), {.reported = flow_->metric().value()}};
  return lp_ ? lp_->final_metric(known, listing, last_repair, monitor) : std::nullopt;
}

void LpStage::add_figures(Progress& progress) {
  if (lp_) lp_->add_figures(progress);
}

void LpStage::add_figures(Summary& summary, const Metric* metric, ProgressMonitor& monitor) {
  if (!lp_) return;
  summary.nonzero_duals = relaxation()->best().nonzero_duals;
  lp_->add_figures(summary, metric, monitor);
}

bool LpStage::has_begun_relaxation() const {
  return lp_ && (relaxation()->passes() > 0 || relaxation()->in_pass() ||
                 relaxation()->certificate().nonzero_duals > 0);
}

// Whether another round of the flow should come before the active method.
bool LpStage::flow_goes_first() const {
  if (!model_.flow || model_.form == Form::complete) return false;
  const ScoredLabels& labels = labels_->own();
  const double floor = model_.objective->traits().gap_floor;
  const std::uint32_t passes = flow_ ? flow_->passes() : 0;
  if (passes > 0 && relative_gap(labels.score, flow_->bound(), floor) <= kFineGap) return false;
  if (model_.flow->is_concurrent) {
    return passes < (has_large_relaxation(model_) ? kMostConcurrentRounds : kMostRoundsIfSmall) &&
           (!flow_ || flow_->is_closing_in_on(labels.score));
  }
  const auto pairs = static_cast<double>(labels.pairs_together);
  const auto edges = static_cast<double>(model_.support->structure()->entries.size()) / 2;
  const double rounds = std::min(pairs / kPairsPerRound, kMostFirstRounds);
  return pairs >= kLeastPairsPerEdge * edges && rounds >= kLeastRounds && passes + 1 <= rounds;
}

bool LpStage::is_flow_next() const {
  if (options_.method == Method::flow || (flow_ && flow_->in_pass())) return true;
  return options_.method == Method::active && !has_begun_relaxation() && flow_goes_first();
}

bool LpStage::is_flow_pass_next() const {
  return is_flow_next() && flow_has_own_passes(model_, options_);
}

bool LpStage::advance_flow(ProgressMonitor& monitor) {
  const ScoredLabels& own = labels_->own();
  if (!flow_) {
    flow_ = std::make_unique<FlowSolver>(
        model_, FlowSolver::Start{own.labels, own.score, own.pairs_together}, storage_);
  }
  return flow_->advance(options_.method == Method::flow, own.score, monitor);
}

// The multipliers aim at proving the best labels, so the iterate starts at those.
bool LpStage::start_from_flow(ProgressMonitor& monitor) {
  const ScoredLabels& own = labels_->own();
  if (!model_.flow || !model_.flow->is_concurrent || flow_->bound() <= kLeastShareOfCut * own.score)
    return true;
  std::optional<Multipliers> found = flow_->multipliers(monitor);
  if (!found) return false;
  set_up_relaxation();
  if (lp_->counts_labels()) {
    relaxation()->move_to([&own, apart = labels_->distance_apart(own)](Node u, Node v) {
      return own.labels[u] == own.labels[v] ? 0 : apart;
    });
  }
  relaxation()->warm_start({.multipliers = std::move(*found)});
  return true;
}

bool LpStage::reach_relaxation(ProgressMonitor& monitor) {
  while (is_flow_next()) {
    if (!advance_flow(monitor)) return false;
  }
  if (flow_ && !has_begun_relaxation() && !start_from_flow(monitor)) return false;
  set_up_relaxation();
  return true;
}

bool LpStage::advance(double known, ProgressMonitor& monitor) {
  if (is_flow_pass_next()) {
    if (!advance_flow(monitor)) return false;
    flow_passes_ = flow_->passes();
    flow_steps_ = flow_->steps();
    return true;
  }
  if (!reach_relaxation(monitor) || !lp_->advance(known, monitor)) return false;
  if (flow_ && bound() == lp_->bound()) flow_.reset();
  return true;
}

void LpStage::save(StateWriter& certificate, StateWriter& state) {
  if (flow_passes_ > 0)
    state.write("flow_work", std::array{static_cast<double>(flow_passes_), flow_steps_});
  if (flow_) {
    PrefixedWriter flow_certificate(certificate, "flow/");
    PrefixedWriter flow_state(state, "flow/");
    flow_->save(flow_certificate, flow_state);
  }
  if (!lp_) {
    write_scalar(certificate, "dual_scale", 1);
    return write_multipliers({}, nullptr, certificate);
  }
  PrefixedWriter lp_state(state, "lp/");
  lp_->save(certificate, lp_state);
}

void LpStage::restore_first_format(const StateReader& saved) {
  set_up_relaxation();
  relaxation()->warm_start(read_warm_start(saved, saved, *model_.support));
}

void LpStage::restore(const StateReader& certificate, const StateReader& state, bool exactly) {
  if (const PrefixedReader lp_state(state, "lp/"); lp_state.has("passes")) {
    set_up_relaxation();
    if (exactly) {
      lp_->restore(certificate, lp_state);
    } else {
      relaxation()->warm_start(read_warm_start(certificate, lp_state, *model_.support));
    }
  }
  if (state.has("flow_work")) {
    const std::vector<double> work = read_duals(state, "flow_work", 2);
    require_state(work[0] < 0x1p53, "flow_work");
    flow_passes_ = static_cast<std::uint64_t>(work[0]);
    flow_steps_ = work[1];
  }
  if (state.has("flow/batch")) {
    require_state(model_.flow.has_value(), "flow");
    flow_ = std::make_unique<FlowSolver>(model_, PrefixedReader(certificate, "flow/"),
                                         PrefixedReader(state, "flow/"), storage_);
  }
}

}  // namespace trifix
