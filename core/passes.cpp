#include "core/passes.hpp"

#include "core/active/active_method.hpp"
#include "core/gap.hpp"
#include "core/knob.hpp"
#include "core/lagrangian.hpp"
#include "core/state_arrays.hpp"

namespace trifix {
namespace {

// The cyclic method repairs its iterate, and checks all of its triangles, this often.
constexpr std::uint64_t kPassesPerFullCheck = 10;

// The shares of a pass that its projections and its survey are said to take.
constexpr double kProjectionShare = 0.8;

}  // namespace

Passes::Passes(const Model& model, const Options& options, Storage& storage)
    : model_(model),
      options_(options),
      iterate_(model, options.method, storage),
      repair_(model, iterate_.table(), options.violation, storage),
      forces_(storage) {
  if (options.method == Method::active) {
    projector_ = std::make_unique<ActiveMethod>(model, iterate_, storage);
    return;
  }
  auto cyclic = std::make_unique<CyclicMethod>(model, iterate_, storage);
  if (options.regularized && model.traits().repairs_all) {
    paper_rule_.emplace(model, iterate_.table(), *cyclic, options);
  }
  projector_ = std::move(cyclic);
}

// Early iterates have long runs of short links, and the nearest violations mend most of the rest.
// So searches start short-sighted, and see further with each pass.
SurveyPlan Passes::plan(std::uint64_t passes) const {
  const Traits& traits = model_.traits();
  SurveyPlan plan{.cuts = projector_->needs_cuts(),
                  .salt = passes,
                  .tolerance = 1e-13 * traits.distance_scale};
  const double reach = KNOB(REACH, 512) * std::pow(KNOB(GROW, 1.3), static_cast<double>(passes));
  if (traits.unlisted == Unlisted::repulsive && reach < traits.nodes) {
    plan.reach = static_cast<std::size_t>(reach);
  }
  return plan;
}

bool Passes::begin(Pacer& pacer) {
  if (projector_->needs_cuts() && !cuts_) {
    pacer.enter(0, 0);
    std::optional<Survey> found = repair_.look(plan(count_), pacer);
    if (!found) return false;
    cuts_ = std::move(found->cuts);
  }
  projector_->begin_pass(std::exchange(cuts_, {}).value_or(Cuts{}));
  return true;
}

bool Passes::advance(Pacer& pacer) {
  if (!in_pass() && !begin(pacer)) return false;
  pacer.enter(0, kProjectionShare);
  const bool projected = projector_->project(pacer);
  expire();
  if (!projected) return false;
  pacer.enter(kProjectionShare, 1);
  if (!appraise(pacer)) return false;
  iterate_.retune(forces_);
  projector_->end_pass();
  ++count_;
  return true;
}

bool Passes::appraise(Pacer& pacer) {
  const double bound = certificate().bound.value;
  const double dual = certificate().qp_dual;
  const bool full_check = (count_ + 1) % kPassesPerFullCheck == 0;
  QpPoint point;
  if (paper_rule_) {
    point = paper_rule_->iterate(dual, full_check, pacer);
    if (full_check && !meets_tolerances(point)) {
      point = paper_rule_->rounded(dual, point, pacer).value_or(point);
    }
  }
  if (projector_->needs_cuts() || full_check || (paper_rule_ && meets_tolerances(point))) {
    std::optional<Survey> found = repair_.review(plan(count_ + 1), bound, pacer);
    if (found) cuts_ = std::move(found->cuts);
  }
  if (pacer.stopped()) return false;
  if (options_.regularized) {
    const bool repaired =
        !paper_rule_ || (!meets_tolerances(point) && meets_tolerances(repaired_point()));
    qp_point_ = repaired ? repaired_point() : point;
  }
  return true;
}

const Certificate& Passes::certificate() {
  if (!certificate_) {
    projector_->measure(forces_);
    const PairTable& table = iterate_.table();
    certificate_ = {model_.bound(table, forces_),
                    options_.regularized ? regularized_dual(model_, table, forces_) : kUnknown,
                    forces_.nonzero_duals};
  }
  return *certificate_;
}

QpPoint Passes::repaired_point() const {
  const Worth& worth = repair_.worth();
  return {worth.value, worth.value + worth.ridge, repair_.violation()};
}

bool Passes::meets_tolerances(const QpPoint& point) {
  return point.violation <= options_.violation &&
         relative_gap(point.primal, certificate().qp_dual, model_.traits().qp_gap_floor) <= options_.gap;
}

Progress Passes::progress() {
  const Certificate& proven = certificate();
  Progress progress{.passes = count_,
                    .bound = proven.bound.value,
                    .relaxation = model_.report(repair_.worth().value),
                    .qp_dual = proven.qp_dual,
                    .qp_primal = qp_point_.primal,
                    .max_violation = qp_point_.violation,
                    .nonzero_duals = proven.nonzero_duals,
                    .stored_pairs = iterate_.table().size()};
  const Traits& traits = model_.traits();
  progress.gap = options_.regularized
                     ? relative_gap(progress.qp_primal, progress.qp_dual, traits.qp_gap_floor)
                     : relative_gap(progress.relaxation, progress.bound, traits.gap_floor);
  return progress;
}

bool Passes::converged() {
  if (count_ == 0 || in_pass()) return false;
  if (options_.regularized) return meets_tolerances(qp_point_);
  return repair_.feasible() && progress().gap <= options_.gap;
}

bool Passes::infeasible() {
  return !in_pass() && certificate().bound.value == kInfinity;
}

QpPoint Passes::qp_point(Pacer& pacer) {
  if (!paper_rule_) return repaired_point();
  if (!std::isnan(qp_point_.violation)) return qp_point_;
  return paper_rule_->iterate(certificate().qp_dual, true, pacer);
}

Metric Passes::final_metric(Pacer& pacer) {
  return repair_.final_metric(!converged(), certificate().bound.value, pacer);
}

void Passes::save(StateWriter& writer) {
  write_scalar(writer, "dual_scale", certificate().bound.dual_scale);
  write_scalar(writer, "passes", static_cast<double>(count_));
  writer.write("qp_point", std::array{qp_point_.value, qp_point_.primal, qp_point_.violation});
  iterate_.save(writer);
  projector_->save(writer);
  repair_.save(writer);
}

void Passes::restore(const StateReader& reader) {
  const std::vector<PairId> places = iterate_.restore(reader);
  projector_->restore(reader, places);
  repair_.restore(reader, places);
  count_ = read_count(reader, "passes", std::numeric_limits<std::uint32_t>::max());
  const std::vector<double> point = read_reals(reader, "qp_point", 3);
  qp_point_ = {point[0], point[1], point[2]};
}

}  // namespace trifix
