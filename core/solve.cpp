#include "core/solve.hpp"

#include <utility>

#include "core/data/state_arrays.hpp"
#include "core/data/state_views.hpp"
#include "core/data/twin_rows.hpp"
#include "trifix/error.hpp"

namespace trifix {
namespace {

// Raise this whenever the arrays under "state/" change. Older runs then get a warm start.
constexpr double kStateVersion = 2;
// The full search for labels comes once the gap is this small, whatever the tolerance, so that a
// run which is continued to a tighter gap takes the steps of one that never stopped.
constexpr double kGapOfFullSearch = 1e-3;
// A proof ends when passes in a row have closed less than this share of its gap. After the first
// few of them, the search for labels gets as much work as the passes.
constexpr StallWatch::Patience kProofPatience{.progress = 0.02, .least = 20, .share = 0.5};
constexpr double kIdlePasses = 3;
constexpr double kShareOfFirstMultipliers = 0.8;  // Of the first pass, in reports of progress.

std::unique_ptr<Incumbent> make_incumbent(const Model& model, const Options& options) {
  if (model.scoring) return std::make_unique<Incumbent>(model, options);
  if (wants_proof(options) || !options.start.empty()) {
    throw InputError("this problem has no labels to start from or to prove");
  }
  return nullptr;
}

}  // namespace

Solve::Solve(const Problem& problem, Options options, std::optional<Form> form, Storage& storage)
    : options_(std::move(options)),
      storage_(storage),
      model_(make_model(problem, {options_, form})),
      incumbent_(make_incumbent(model_, options_)),
      lp_(model_, options_, Relaxation::Kind::lp, storage),
      proof_watch_(kProofPatience) {}

std::uint64_t Solve::passes() const {
  return lp_.passes() + (tightened_ ? tightened_->passes() : 0);
}

double Solve::own_value() const {
  return incumbent_ ? incumbent_->value_as_metric(incumbent_->own()) : kUnknown;
}

double Solve::best_value() const {
  return incumbent_ ? incumbent_->value_as_metric(incumbent_->best()) : kUnknown;
}

double Solve::objective_bound() {
  const double bound = lp_.certificate().bound.value;
  const double tight = tightened_ ? tightened_->certificate().bound.value : bound;
  return is_better(bound, tight, model_.objective->traits().maximised) ? tight : bound;
}

LabelStanding Solve::label_standing(double score, double bound) const {
  LabelStanding standing = standing_of(model_, score, bound);
  require_uncrossed(bound, score, standing.maximised, standing.gap_floor);
  if (wants_proof(options_)) standing.bound = standing.rounded_bound();
  return standing;
}

Incumbent::Guide Solve::guide() {
  const Relaxation& source = proof_relaxation();
  return {[&source](Node u, Node v) { return source.distance(u, v); }, objective_bound(),
          lp_.steps() + (tightened_ ? tightened_->steps() : 0),
          proof_watch_.looks_without_progress() >= kIdlePasses};
}

Standing Solve::standing(std::span<const Progress> history) {
  const double bound = lp_.certificate().bound.value;
  Standing now{.passes = passes(),
               .infeasible = bound == kInfinity,
               .lp_solved = lp_.passes() > 0 && lp_.meets_tolerances(own_value()),
               .lp_stalled = lp_.stalled(),
               .proof_stalled = proof_watch_.stalled()};
  const ObjectiveTraits& traits = model_.objective->traits();
  if (model_.repairs_all) {
    require_uncrossed(bound, lp_.value(own_value()), traits.maximised, traits.gap_floor);
  }
  if (!incumbent_) return now;
  const LabelStanding labels = label_standing(incumbent_->own().score, objective_bound());
  now.proof_near = !options_.regularized && !tightened_ && options_.gap <= kGapOfFullSearch &&
                   proof_is_near(labels, lp_.value(own_value()), history);
  now.proven = labels.proven();
  now.discrete = labels.unit > 0;
  now.objective_gap = labels.gap();
  return now;
}

std::optional<Decision> Solve::prepare(std::span<const Progress> history,
                                       ProgressMonitor& monitor) {
  if (lp_.in_pass() || (tightened_ && tightened_->in_pass())) {
    if (options_.max_passes && passes() >= *options_.max_passes) {
      return Decision{.status = Status::pass_limit};
    }
    return Decision{in_proof_pass_ ? Decision::Step::proof_pass : Decision::Step::lp_pass};
  }
  if (!incumbent_) return decide(standing(history), options_);

  if (!incumbent_->construct(monitor) || !incumbent_->keep_pace(guide(), monitor)) return {};
  // A proof first raises the bound, as a search ends at once when it meets that.
  const bool due = wants_proof(options_) && model_.tightener
                       ? guide().bound_is_stuck
                       : passes() > 0 && lp_.gap(own_value()) <= kGapOfFullSearch;
  if (due && !incumbent_->complete(guide(), true, monitor)) return {};
  const Decision decision = decide(standing(history), options_);
  // A goal for the labels that is met needs no more search.
  const bool is_last = decision.status == Status::stalled ||
                       (decision.status == Status::converged && !options_.objective_gap);
  if (is_last && !incumbent_->complete(guide(), false, monitor)) return {};
  return decision;
}

void Solve::start_tightening() {
  MemoryState saved;
  PrefixedWriter state(saved, "state/");
  lp_.save({saved, state});
  tightened_ =
      std::make_unique<Relaxation>(model_, options_, Relaxation::Kind::tightened, storage_);
  tightened_->warm_start(saved, PrefixedReader(saved, "state/"), false);
}

void Solve::find_first_multipliers(ProgressMonitor& monitor) {
  const ScoredLabels& own = incumbent_->own();
  monitor.enter(0, kShareOfFirstMultipliers);
  std::optional<FirstMultipliers> first =
      model_.first_multipliers(lp_.workspace(), own.score, monitor);
  if (first) lp_.adopt(std::move(*first), own.labels, incumbent_->distance_between_parts(own));
}

bool Solve::advance(Decision::Step step, ProgressMonitor& monitor) {
  if (model_.first_multipliers && passes() == 0 && !lp_.in_pass()) {
    find_first_multipliers(monitor);
    if (monitor.stopped()) return false;
  }
  in_proof_pass_ = step == Decision::Step::proof_pass;
  if (!in_proof_pass_) return lp_.advance(own_value(), monitor);
  if (model_.tightener && !tightened_) start_tightening();
  if (!proof_relaxation().advance(own_value(), monitor)) return false;
  const double sign = model_.objective->traits().maximised ? -1 : 1;
  proof_watch_.observe(sign * objective_bound(), sign * incumbent_->own().score);
  return true;
}

void Solve::note_safe_point() {
  lp_.note_safe_point();
}

void Solve::add_labels(Progress& progress) const {
  if (!incumbent_ || std::isnan(incumbent_->best().score)) return;
  progress.objective = incumbent_->best().score;
  if (std::isnan(progress.objective_bound)) return;
  const LabelStanding labels = label_standing(progress.objective, progress.objective_bound);
  progress.objective_bound = labels.bound;
  progress.objective_gap = labels.gap();
  progress.relaxation = lp_.value(best_value());
  if (options_.regularized) return;
  progress.gap = relative_gap(progress.relaxation, progress.bound, labels.gap_floor);
}

Progress Solve::progress() {
  const Certificate& proven = lp_.certificate();
  Relaxation& current = in_proof_pass_ ? proof_relaxation() : lp_;
  Progress progress{.passes = passes(),
                    .bound = proven.bound.value,
                    .relaxation = lp_.value(best_value()),
                    .gap = lp_.gap(best_value()),
                    .qp_dual = proven.qp_dual,
                    .qp_primal = lp_.last_qp_point().primal,
                    .max_violation = lp_.last_qp_point().violation,
                    .nonzero_duals = current.certificate().nonzero_duals,
                    .stored_pairs = current.stored_pairs(),
                    .objective_bound = incumbent_ ? objective_bound() : kUnknown};
  add_labels(progress);
  return progress;
}

void Solve::save(StateWriter& writer) {
  storage_.trim();  // Makes room for the copies that are written.
  PrefixedWriter state(writer, "state/");
  write_scalar(state, "version", kStateVersion);
  write_scalar(state, "in_proof_pass", in_proof_pass_ ? 1 : 0);
  proof_watch_.save(state, "proof_watch");
  write_scalar(state, "form", static_cast<double>(model_.form));
  if (incumbent_) {
    write_scalar(writer, "score_unit", model_.scoring->unit());
    incumbent_->save(state);
  }
  PrefixedWriter lp_state(state, "lp/");
  TwinRowWriter certificate(writer, model_.support->twins());
  lp_.save({certificate, lp_state});
  if (!tightened_) return;
  PrefixedWriter tight_group(writer, "tightened/");
  TwinRowWriter tight_certificate(tight_group, model_.support->twins());
  PrefixedWriter tight_state(state, "tightened/");
  tightened_->save({tight_certificate, tight_state});
}

std::optional<Form> Solve::saved_form(const StateReader& saved) {
  if (saved.has("state/version")) {
    return static_cast<Form>(read_count(saved, "state/form", static_cast<int>(Form::twins)));
  }
  const bool has_multipliers =
      !saved.reals("triangle_duals").empty() || !saved.reals("perimeter_duals").empty();
  return has_multipliers ? std::optional(Form::triangles) : std::nullopt;
}

void Solve::restore(const StateReader& saved, const Labels& reported) {
  const PrefixedReader state(saved, "state/");
  const bool current = state.has("version") && read_scalar(state, "version") == kStateVersion;
  const auto restore_relaxation = [&](Relaxation& relaxation, const StateReader& group,
                                      const StateReader& own) {
    const TwinRowReader certificate(group, model_.support->twins());
    if (current) {
      relaxation.restore(certificate, own);
    } else {
      relaxation.warm_start(certificate, own, true);
    }
  };
  // Format 1 has its state beside the certificate.
  if (state.has("version")) {
    restore_relaxation(lp_, saved, PrefixedReader(state, "lp/"));
  } else if (saved_form(saved)) {
    restore_relaxation(lp_, saved, saved);
  }
  if (!incumbent_) return;
  if (!reported.empty()) incumbent_->offer(incumbent_->checked(reported, "labels"));
  if (saved.has("tightened/dual_scale")) {
    require_state(model_.tightener != nullptr, "tightened");
    tightened_ =
        std::make_unique<Relaxation>(model_, options_, Relaxation::Kind::tightened, storage_);
    restore_relaxation(*tightened_, PrefixedReader(saved, "tightened/"),
                       PrefixedReader(state, "tightened/"));
  }
  if (!current) return;
  incumbent_->restore(state);
  proof_watch_.restore(state, "proof_watch");
  in_proof_pass_ = read_count(state, "in_proof_pass", 1) == 1;
}

}  // namespace trifix
