#include "core/lp/relaxation.hpp"

#include <array>
#include <utility>

#include "core/bound/lagrangian.hpp"
#include "core/cyclic/cyclic_method.hpp"
#include "core/data/assert.hpp"
#include "core/data/state_arrays.hpp"
#include "core/lp/active_method.hpp"

namespace trifix {
namespace {

// The share of a pass that its projections are said to take; separation takes the rest.
constexpr double kProjectionShare = 0.8;
// By chance, a cost may be as little as this share of its estimate from a sample.
constexpr double kLuckyShare = 0.8;

// `StepControl` needs about 300 rounds to try all of its remedies. A method that sweeps only once
// in a pass does far less between two rounds.
StallWatch::Patience patience_of(const ProjectionMethod& method) {
  return {.progress = 0.01, .least = method.needs_cuts() ? 400U : 4000U, .share = 1};
}

Options options_for(Options options, Relaxation::Kind kind) {
  options.start.clear();
  if (kind == Relaxation::Kind::tightened) options.method = Method::active;
  return options;
}

IterateRules iterate_rules(const Model& model, Method method) {
  return method == Method::cyclic ? CyclicMethod::iterate_rules(model) : IterateRules{};
}

std::unique_ptr<ProjectionMethod> make_method(const MethodParts& parts) {
  if (parts.options.method == Method::cyclic) return std::make_unique<CyclicMethod>(parts);
  return std::make_unique<ActiveMethod>(parts);
}

}  // namespace

Relaxation::Relaxation(const Model& model, const Options& options, Kind kind, Storage& storage)
    : objective_(*model.objective),
      traits_(objective_.traits()),
      options_(options_for(options, kind)),
      iterate_(objective_, *model.support, iterate_rules(model, options_.method), storage),
      separator_((kind == Kind::lp ? model.separator : model.tightener)(iterate_.workspace())),
      control_(traits_, options_.method == Method::active ? separator_->first_hop_penalty() : 0),
      method_(make_method({model, options_, iterate_, control_, storage})),
      product_(storage),
      stall_watch_(patience_of(*method_)) {
  if (kind == Kind::lp) {
    const Workspace& workspace = iterate_.workspace();
    best_metric_ =
        std::make_unique<BestMetric>(model.repair(workspace), workspace, options.violation);
  }
}

double Relaxation::distance(Node u, Node v) const {
  const PairTable& table = iterate_.table();
  const PairId pair = table.find(table.tiling().from_user(u), table.tiling().from_user(v));
  if (pair != kNoPair) return std::clamp(table.centre[pair], 0.0, traits_.cap);
  return objective_.term(u, v, iterate_.workspace().support.unlisted_weight(u, v)).target;
}

const Certificate& Relaxation::certificate() {
  if (!certificate_) {
    method_->certify(product_);
    const PairTable& table = iterate_.table();
    certificate_ = {objective_.bound(table, product_),
                    options_.regularized ? regularized_dual(objective_, table, product_) : kUnknown,
                    product_.nonzero_duals};
    assert_that(!std::isnan(certificate_->bound.value), "a bound is a number");
  }
  return *certificate_;
}

void Relaxation::note_safe_point() {
  if (method_->certifies_inside_pass()) certificate_.reset();
}

std::optional<Separation> Relaxation::separate_and_repair(SeparationRound round,
                                                          ProgressMonitor& monitor) {
  if (!method_->needs_cuts()) round.purpose = SeparationRound::Purpose::evidence;
  std::optional<Separation> found = separator_->separate(round, monitor);
  if (found && best_metric_) {
    best_metric_->consider({round, found->evidence, certificate().bound.value}, monitor);
  }
  return monitor.stopped() ? std::nullopt : std::move(found);
}

// The start itself may be optimal. After a resume, the last round is repeated for its cuts.
bool Relaxation::begin_pass(ProgressMonitor& monitor) {
  certificate();
  if (passes() == 0 || (method_->needs_cuts() && !cuts_)) {
    monitor.enter(0, 0);
    const SeparationRound round = control_.last_round();
    std::optional<Separation> found =
        passes() == 0 ? separate_and_repair(round, monitor) : separator_->separate(round, monitor);
    if (!found) return false;
    cuts_ = std::move(found->cuts);
  }
  product_.pairs.release();
  method_->begin_pass(std::exchange(cuts_, {}).value_or(Cuts()));
  return true;
}

void Relaxation::adopt(FirstMultipliers first, const Labels& labels,
                       double distance_between_parts) {
  PairTable& table = iterate_.table();
  product_.pairs.release();
  // The ridge of the regularised problem keeps its optimum far from any one cut.
  if (!options_.regularized) {
    table.for_each([&](std::size_t pair) {
      const bool apart = labels[table.low_node(pair)] != labels[table.high_node(pair)];
      table.centre[pair] = apart ? distance_between_parts : 0;
    });
  }
  method_->adopt(first);
}

bool Relaxation::advance(double known, ProgressMonitor& monitor) {
  if (!in_pass() && !begin_pass(monitor)) return false;
  monitor.enter(0, kProjectionShare);
  if (!method_->project(monitor)) {
    note_safe_point();
    return false;
  }
  certificate_.reset();
  certificate();
  monitor.enter(kProjectionShare, 1);
  if (!check_pass(known, monitor)) return false;
  steps_ += method_->steps_of_pass();
  method_->end_pass();
  control_.count_pass();
  return true;
}

bool Relaxation::check_pass(double known, ProgressMonitor& monitor) {
  const QpTest test = qp_test();
  const std::optional<QpPoint> own = method_->qp_point(test, method_->checks_this_pass(), monitor);
  std::optional<Separation> found;
  if (method_->checks_this_pass() || (own && test.passes(*own))) {
    found = separate_and_repair(control_.next_round(), monitor);
  }
  if (monitor.stopped()) return false;

  if (options_.regularized) {
    const bool keep_own = own && (test.passes(*own) || !test.passes(repaired_point()));
    qp_point_ = keep_own ? *own : repaired_point();
  }
  if (!found) return true;
  steps_ += found->steps;
  if (method_->needs_cuts()) cuts_ = std::move(found->cuts);
  if (best_metric_) {
    control_.adapt(gap_parts(known), method_->retunes_this_pass());
    watch_for_stall(known);
  }
  if (method_->retunes_this_pass()) iterate_.retune(product_, control_.step());
  return true;
}

GapParts Relaxation::gap_parts(double known) {
  struct Sums {
    ObjectiveSums terms;
    double work = 0;
    double link_cost = 0;
    void operator+=(const Sums& other) {
      terms += other.terms;
      work += other.work;
      link_cost += other.link_cost;
    }
  };
  const PairTable& table = iterate_.table();
  const Sums sums = table.sum<Sums>([&](Sums& sum, std::size_t pair) {
    const Term term = objective_.term_at(table, pair);
    sum.terms.add(term, table.centre[pair], traits_.shape);
    sum.work += product_.pairs[pair].net * table.centre[pair];
    if (pair < table.links()) sum.link_cost += std::abs(term.cost) + term.penalty;
  });
  const MetricValue own = objective_.evaluate(sums.terms);
  const double lagrangian = own.value + own.ridge + sums.work + product_.constant;
  const double repaired = best_metric_->latest().value + best_metric_->latest().ridge;
  const auto in_terms_of_bound = [&](double value) {
    return options_.regularized ? value : objective_.report(value);
  };
  const double bound = options_.regularized ? certificate().qp_dual : certificate().bound.value;
  return {.dual = std::abs(in_terms_of_bound(lagrangian) - bound),
          .primal = std::abs(in_terms_of_bound(repaired) - in_terms_of_bound(lagrangian)),
          .primal_per_link_cost =
              product_.nonzero_duals == 0 ? 0 : std::abs(repaired - lagrangian) / sums.link_cost,
          .gap = best_metric_->feasible() ? gap(known) : best_metric_->violation()};
}

void Relaxation::watch_for_stall(double known) {
  const double sign = traits_.maximised ? -1 : 1;
  const double lower =
      options_.regularized ? certificate().qp_dual : sign * certificate().bound.value;
  const double upper = options_.regularized ? repaired_point().primal : sign * value(known);
  if (!best_metric_->feasible()) {
    stall_watch_.observe(lower, kInfinity, best_metric_->violation());
  } else {
    stall_watch_.observe(lower, upper, options_.regularized ? qp_point_.violation : 0);
  }
}

QpTest Relaxation::qp_test() {
  return {certificate().qp_dual, traits_.qp_gap_floor, options_.gap, options_.violation};
}

QpPoint Relaxation::repaired_point() const {
  const MetricValue& best = best_metric_->value();
  return {best.value, best.value + best.ridge, best_metric_->violation()};
}

double Relaxation::value(double known) const {
  const double own = best_metric_->value().reported;
  return is_better(known, own, traits_.maximised) ? known : own;
}

double Relaxation::gap(double known) {
  if (options_.regularized) return qp_test().gap(qp_point_);
  return relative_gap(value(known), certificate().bound.value, traits_.gap_floor);
}

bool Relaxation::meets_tolerances(double known) {
  if (options_.regularized) return qp_test().passes(qp_point_);
  return best_metric_->feasible() && gap(known) <= options_.gap;
}

QpPoint Relaxation::final_qp_point(const Metric& metric, ProgressMonitor& monitor) {
  if (options_.method == Method::cyclic && !std::isnan(qp_point_.violation)) return qp_point_;
  const MetricValue& value = metric.value;
  QpTest test = qp_test();
  test.gap_tolerance = 0;  // The iterate as it is, not rounded.
  return method_->qp_point(test, true, monitor)
      .value_or(QpPoint{value.value, value.value + value.ridge, metric.violation});
}

// On an early iterate, a thorough round can take longer than all passes, and yield a poor metric.
bool Relaxation::is_promising(const SeparationRound& round, double known,
                              ProgressMonitor& monitor) {
  if (options_.regularized) return true;
  const std::optional<double> estimate = separator_->estimate_closure(round, monitor);
  if (!estimate) return true;
  const double hoped = objective_.evaluate({.value = kLuckyShare * *estimate}).reported;
  return !is_better(value(known), hoped, traits_.maximised);
}

std::optional<Metric> Relaxation::final_metric(double known, ProgressMonitor* last_try,
                                               ProgressMonitor& monitor) {
  SeparationRound round = control_.last_round();
  round.purpose = SeparationRound::Purpose::stop;
  round.hop_penalty = 0;
  std::optional<Separation> found;
  if (last_try != nullptr) {
    // A repair that needs no evidence gets its try in either case.
    found = is_promising(round, known, *last_try) ? separator_->separate(round, *last_try)
                                                  : Separation{};
  }
  if (!found) return best_metric_->expand(nullptr, known, monitor);
  const RepairInput input{round, found->evidence, certificate().bound.value};
  return best_metric_->expand(&input, known, monitor);
}

void Relaxation::save(const Archive& archive) {
  const Certificate& proven = certificate();
  write_scalar(archive.certificate, "dual_scale", proven.bound.dual_scale);
  StateWriter& state = archive.state;
  state.write("figures", std::array{proven.bound.value, proven.qp_dual,
                                    static_cast<double>(proven.nonzero_duals), qp_point_.value,
                                    qp_point_.primal, qp_point_.violation, steps_});
  write_scalar(state, "tiles", iterate_.table().tiling().tiles());
  control_.save(state);
  stall_watch_.save(state, "stall_watch");
  iterate_.save_point(state);
  if (!method_->is_retuned()) iterate_.save_cells(state);
  method_->save(archive);
  if (best_metric_) best_metric_->save(state);
}

void Relaxation::restore(const StateReader& certificate, const StateReader& state) {
  control_.restore(state);
  stall_watch_.restore(state, "stall_watch");
  const std::vector<PairId> places = iterate_.restore_point(state);
  require_state(places.size() == stored_pairs() && std::ranges::is_sorted(places), "pairs");
  if (state.has("pair_values")) iterate_.restore_cells(state);
  method_->restore({certificate, &state});
  require_state(method_->is_retuned() != state.has("pair_values"), "pair_values");
  if (best_metric_) best_metric_->restore(state);

  const std::vector<double> figures = read_reals(state, "figures", 7);
  qp_point_ = {figures[3], figures[4], figures[5]};
  steps_ = figures[6];
  if (method_->is_retuned()) {
    retune_from_multipliers();
  } else if (!method_->certifies_inside_pass()) {
    require_state(figures[2] >= 0 && figures[2] < 0x1p53, "figures");
    certificate_ = {{figures[0], read_scalar(certificate, "dual_scale")},
                    figures[1],
                    static_cast<std::uint64_t>(figures[2])};
  }
}

void Relaxation::warm_start(const StateReader& certificate, const StateReader& point,
                            bool keep_count) {
  if (keep_count) control_.skip_to(read_count(point, "passes"), read_scalar(point, "step"));
  iterate_.restore_point(point);
  method_->restore({certificate, nullptr});
  retune_from_multipliers();
  method_->end_pass();
}

void Relaxation::retune_from_multipliers() {
  certificate_.reset();
  certificate();
  iterate_.retune(product_, control_.step());
}

}  // namespace trifix
