#include "core/lp/relaxation.hpp"

#include <array>
#include <utility>

#include "core/data/assert.hpp"
#include "core/data/state_arrays.hpp"
#include "core/model/gap.hpp"

namespace trifix {
namespace {

// In reports of progress, the projections of a pass end at this share, and separation is the rest.
constexpr double kProjectionShare = 0.8;

}  // namespace

Relaxation::Relaxation(RelaxationSetup setup, Storage& storage)
    : setup_(std::move(setup)),
      iterate_(setup_.model, setup_.domain, setup_.method.rules, storage),
      separator_(setup_.separator(workspace())),
      control_(workspace().traits, setup_.method.needs_cuts ? separator_->first_hop_penalty() : 0,
               setup_.model.form),
      method_(setup_.method.make(setup_.model, iterate_, control_)),
      product_(storage) {}

WarmStart Relaxation::solution() {
  certificate();
  WarmStart own{iterate_.point(), {}, passes(), control_.step()};
  method_->get(own.multipliers);
  return own;
}

void Relaxation::warm_start(WarmStart start) {
  assert_that(passes() == 0 && !in_pass(), "a warm start comes before the first pass");
  product_.pairs.release();
  control_.skip_to(start.passes, start.step.value_or(control_.step()));
  iterate_.set_point(std::exchange(start.point, {}));
  method_->set(start.multipliers);
  retune_from_multipliers();
  method_->end_pass();
}

void Relaxation::retune_from_multipliers() {
  certificate_.reset();
  certificate();
  iterate_.retune(product_, control_.step());
}

Relaxation::End Relaxation::run(Limits limits, ProgressMonitor& monitor) {
  const double sense = workspace().traits.sense();
  for (const double first = steps_;;) {
    const double bound = sense * best().bound.value;
    if (bound == kInfinity) return End::infeasible;
    if (bound >= sense * limits.cutoff) return End::cutoff;
    if (steps_ - first >= limits.steps) return End::budget;
    if (!advance(monitor)) return End::stopped;
  }
}

bool Relaxation::advance(ProgressMonitor& monitor) {
  if (!project(monitor)) return false;
  const bool checks = method_->checks_this_pass();
  if (checks && !separate(control_.next_round(), monitor)) return false;
  end_pass(checks ? std::optional(estimate_gap()) : std::nullopt);
  return true;
}

bool Relaxation::project(ProgressMonitor& monitor) {
  if (!in_pass()) {
    certificate();  // A stop inside the pass reports the bound from before it.
    monitor.enter(0, kShareOfFirstRound);
    const bool lacks_cuts = setup_.method.needs_cuts && !cuts_;
    if (lacks_cuts && !separate(control_.last_round(), monitor)) return false;
    product_.pairs.release();
    if (method_->certifies_inside_pass()) keep_multipliers();
    method_->begin_pass(std::exchange(cuts_, {}).value_or(Cuts()));
  }
  monitor.enter(passes() == 0 ? kShareOfFirstRound : 0, kProjectionShare);
  if (!method_->project(monitor)) {
    note_safe_point();
    return false;
  }
  keep_multipliers();
  certificate_.reset();
  const bool maximised = workspace().traits.maximised;
  if (!is_better(certificate().bound.value, best().bound.value, maximised)) earlier_.reset();
  monitor.enter(kProjectionShare, 1);
  return true;
}

void Relaxation::keep_multipliers() {
  if (earlier_) return;
  earlier_ = Earlier{certificate()};
  method_->get(earlier_->multipliers);
}

std::optional<Evidence> Relaxation::separate(SeparationRound round, ProgressMonitor& monitor) {
  if (!setup_.method.needs_cuts && round.wants_cuts())
    round.purpose = SeparationRound::Purpose::evidence;
  std::optional<Separation> found = separator_->separate(round, monitor);
  if (!found) return {};
  if (round.wants_cuts()) cuts_ = std::move(found->cuts);
  steps_of_round_ = found->steps;
  return std::move(found->evidence);
}

void Relaxation::end_pass(const std::optional<GapParts>& parts) {
  if (parts) {
    steps_ += steps_of_round_;
    control_.adapt(*parts, method_->retunes_this_pass());
    if (method_->retunes_this_pass()) iterate_.retune(product_, control_.step());
  }
  steps_ += method_->steps_of_pass();
  method_->end_pass();
  control_.count_pass();
}

const Certificate& Relaxation::certificate() {
  if (!certificate_) {
    method_->certify(product_);
    assert_that(std::isfinite(product_.constant), "the multipliers are finite");
    certificate_ = {workspace().objective.bound(workspace(), product_), product_.nonzero_duals};
    if (iterate_.contradicts_domain())
      certificate_->bound.value = workspace().traits.sense() * kInfinity;
    assert_that(!std::isnan(certificate_->bound.value), "a bound is a number");
  }
  return *certificate_;
}

Multipliers Relaxation::best_multipliers() {
  if (earlier_) return earlier_->multipliers;
  certificate();
  Multipliers latest;
  method_->get(latest);
  return latest;
}

void Relaxation::note_safe_point() {
  if (method_->certifies_inside_pass()) certificate_.reset();
}

Lagrangian Relaxation::lagrangian() const {
  struct Sums {
    ObjectiveSums terms;
    double activity = 0;  // y'Ax
    double link_cost = 0;
    void operator+=(const Sums& other) {
      terms += other.terms;
      activity += other.activity;
      link_cost += other.link_cost;
    }
  };
  const Workspace& own = workspace();
  const PairTable& table = own.table;
  const Sums sums = table.sum<Sums>([&](Sums& sum, std::size_t pair) {
    const Term term = own.term_at(pair);
    sum.terms.add(term, table.centre[pair], own.traits.shape);
    sum.activity += product_.pairs[pair].net * table.centre[pair];
    if (pair < table.links()) sum.link_cost += std::abs(term.cost) + term.penalty;
  });
  const MetricValue terms = own.objective.evaluate(sums.terms);
  return {terms.value + terms.ridge + sums.activity + product_.constant, sums.link_cost};
}

// A multiplier is the price of its row. So without a feasible point to compare with, the rows'
// residuals at those prices estimate how far the iterate's value is from a feasible one.
GapParts Relaxation::estimate_gap() {
  const Objective& objective = workspace().objective;
  const double bound = certificate().bound.value;
  const double value = lagrangian().value;
  const double reported = objective.report(value);
  const double dual = std::abs(reported - bound);
  const double primal =
      std::abs(objective.report(value + method_->complementarity_error()) - reported);
  return {.dual = dual,
          .primal = primal,
          .gap = relative_gap(bound, bound + dual + primal, objective.traits().gap_floor)};
}

double Relaxation::distance(Node u, Node v) const {
  const Workspace& own = workspace();
  const PairTable& table = own.table;
  const PairId pair = table.find(table.tiling().from_user(u), table.tiling().from_user(v));
  if (pair != kNoPair) return std::clamp(table.centre[pair], 0.0, own.traits.cap);
  const Term term = own.term(u, v, own.support.unlisted_weight(u, v));
  return term.clamp(term.target);
}

void Relaxation::write_certificate(const Certificate& proven, const Multipliers& multipliers,
                                   StateWriter& writer) const {
  write_scalar(writer, "dual_scale", proven.bound.dual_scale);
  write_multipliers(multipliers, workspace().support.twins(), writer);
}

void Relaxation::save(StateWriter& certificate, StateWriter& state) {
  const auto& [bound, nonzero_duals] = this->certificate();
  if (earlier_) {
    write_certificate(best(), earlier_->multipliers, certificate);
    state.write("best_bound",
                std::array{best().bound.value, static_cast<double>(best().nonzero_duals)});
  }
  {
    Multipliers multipliers;
    method_->get(multipliers);
    PrefixedWriter latest(certificate, earlier_ ? "latest/" : "");
    write_certificate(this->certificate(), multipliers, latest);
  }
  state.write("figures", std::array{bound.value, bound.with_ridge,
                                    static_cast<double>(nonzero_duals), steps_});
  write_scalar(state, "tiles", workspace().table.tiling().tiles());
  control_.save(state);
  iterate_.save_point(state);
  if (!method_->is_retuned()) iterate_.save_cells(state);
  method_->save(state);
}

void Relaxation::restore(const StateReader& certificate, const StateReader& state) {
  const Support& support = workspace().support;
  control_.restore(state);
  require_state(iterate_.set_point(read_point(state, support.nodes())), "pairs");
  if (state.has("pair_values")) iterate_.restore_cells(state);
  if (state.has("best_bound")) {
    const std::vector<double> best = read_reals(state, "best_bound", 2);
    require_state(best[1] >= 0 && best[1] < 0x1p53, "best_bound");
    earlier_ = Earlier{
        {{best[0], read_scalar(certificate, "dual_scale")}, static_cast<std::uint64_t>(best[1])},
        read_multipliers(certificate, support.nodes(), support.twins())};
  }
  const PrefixedReader latest(certificate, earlier_ ? "latest/" : "");
  Multipliers multipliers = read_multipliers(latest, support.nodes(), support.twins());
  method_->set(multipliers);
  method_->restore(state);
  require_state(method_->is_retuned() != state.has("pair_values"), "pair_values");

  // Version 2 of the state has three more figures before the last, for `RegularizedSolver`.
  const std::vector<double> figures = state.reals("figures");
  require_state(figures.size() >= 4 && figures[2] >= 0 && figures[2] < 0x1p53, "figures");
  steps_ = figures.back();
  certificate_.reset();
  if (method_->is_retuned()) {
    retune_from_multipliers();
  } else if (!method_->certifies_inside_pass()) {
    certificate_ = {{figures[0], read_scalar(latest, "dual_scale"), figures[1]},
                    static_cast<std::uint64_t>(figures[2])};
  }
}

std::unique_ptr<Relaxation> Relaxation::copy(Storage& storage) {
  MemoryState certificate;
  MemoryState state;
  save(certificate, state);
  auto other = std::make_unique<Relaxation>(setup_, storage);
  other->restore(certificate, state);
  return other;
}

}  // namespace trifix
