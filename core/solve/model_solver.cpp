#include "core/solve/model_solver.hpp"

#include <cmath>
#include <utility>

#include "core/data/state_arrays.hpp"
#include "core/data/state_views.hpp"

namespace trifix {
namespace {

constexpr double kOldestExactVersion = 2;

std::unique_ptr<Incumbent> make_incumbent(const Model& model, const Options& options,
                                          double share_of_search) {
  if (model.scoring) return std::make_unique<Incumbent>(model, options, share_of_search);
  return nullptr;
}

}  // namespace

ModelSolver::ModelSolver(Model model, Options options, Storage& storage, double share_of_search)
    : options_(std::move(options)),
      storage_(storage),
      model_(std::move(model)),
      incumbent_(make_incumbent(model_, options_, share_of_search)),
      lp_(model_, options_, incumbent_.get(), storage),
      prover_(model_, options_, incumbent_.get(), lp_, storage) {}

Relaxation* ModelSolver::current_relaxation() const {
  return in_proof_pass_ && prover_.tightened() != nullptr ? prover_.tightened() : lp_.relaxation();
}

double ModelSolver::own_value() const {
  return counts_labels() ? incumbent_->value_as_metric(incumbent_->own()) : kUnknown;
}

double ModelSolver::best_value() const {
  return counts_labels() ? incumbent_->value_as_metric(incumbent_->best()) : kUnknown;
}

LabelStanding ModelSolver::label_standing(double score, double bound) const {
  LabelStanding standing = standing_of(model_, score, bound);
  require_uncrossed(bound, score, standing.maximised, standing.gap_floor);
  if (options_.wants_proof()) standing.bound = standing.rounded_bound();
  return standing;
}

Incumbent::Guide ModelSolver::guide() {
  EdgeLength length = lp_.lengths();
  if (const Relaxation* const tightened = prover_.tightened())
    length = [tightened](Node u, Node v) { return tightened->distance(u, v); };
  return {std::move(length), prover_.bound(), steps(), prover_.is_stuck()};
}

bool ModelSolver::is_proof_near() {
  return counts_labels() && incumbent_->constructed() && prover_.passes() == 0 &&
         proof_is_near(standing_of(model_, incumbent_->own().score, lp_.bound()),
                       lp_.value(own_value()), recent_bounds_);
}

Standing ModelSolver::standing() {
  Standing now{.passes = passes()};
  if (!lp_.is_set_up()) return now;
  now.infeasible = lp_.bound() == kInfinity;
  now.lp_solved = lp_.solved(own_value());
  now.lp_stalled = lp_.stalled();
  lp_.require_uncrossed(lp_.value(own_value()));
  if (!incumbent_) return now;
  const LabelStanding labels = label_standing(incumbent_->own().score, prover_.bound());
  now.proof_stalled = prover_.stalled(options_.exact);
  now.proof_near = is_proof_near();
  now.proven = labels.proven();
  now.discrete = labels.unit > 0;
  now.objective_gap = labels.gap();
  return now;
}

Figures ModelSolver::figures() {
  Figures now{.bound = lp_.bound(), .repaired = lp_.value(kUnknown), .steps = steps()};
  now.lp_stalled = lp_.stalled();
  lp_.require_uncrossed(lp_.value(best_value()));
  if (Relaxation* const current = current_relaxation()) {
    const Certificate& proven = lp_.relaxation()->best();
    if (proven.bound.dual_scale != 0)
      now.certified_duals = static_cast<double>(proven.nonzero_duals);
    now.active_duals = static_cast<double>(current->certificate().nonzero_duals);
    now.stored_pairs = static_cast<double>(current->workspace().table.size());
  }
  if (!incumbent_) return now;
  now.own = {standing_of(model_, incumbent_->own().score, prover_.bound()), own_value()};
  now.best = {standing_of(model_, incumbent_->best().score, prover_.bound()), best_value()};
  const LabelStanding& best = now.best.standing;
  require_uncrossed(best.bound, best.score, best.maximised, best.gap_floor);
  now.tree = prover_.tree_figures();
  now.proof_stalled = prover_.stalled(false);
  now.tree_exhausted = prover_.stalled(true);
  now.proof_near = is_proof_near();
  now.wants_search = incumbent_->wants_full_search(best.bound);
  return now;
}

bool ModelSolver::search_labels(ProgressMonitor& monitor) {
  if (!incumbent_) return true;
  if (!incumbent_->construct(monitor) || !incumbent_->keep_pace(guide(), monitor)) return false;
  // A proof raises the bound before the full search for labels, as that search ends as soon as its
  // labels meet the bound.
  const bool can_prove = model_.can_branch && options_.method != Method::flow;
  const bool due = options_.wants_proof() && can_prove
                       ? prover_.is_stuck()
                       : passes() > 0 && lp_.gap(own_value()) <= kFineGap;
  return !due || incumbent_->complete(guide(), true, monitor);
}

bool ModelSolver::finish_labels(ProgressMonitor& monitor) {
  return !incumbent_ || incumbent_->complete(guide(), false, monitor);
}

std::optional<Decision> ModelSolver::prepare(ProgressMonitor& monitor) {
  if (lp_.in_pass() || prover_.in_pass()) {
    return decide_inside_pass(passes(), in_proof_pass_ ? Step::proof_pass : Step::lp_pass,
                              options_);
  }
  if (!search_labels(monitor)) return {};
  const Decision decision = decide(standing(), options_);
  if (calls_for_last_search(decision, options_) && !finish_labels(monitor)) return {};
  return decision;
}

bool ModelSolver::advance(Step step, ProgressMonitor& monitor) {
  in_proof_pass_ = step == Step::proof_pass;
  if (!(in_proof_pass_ ? prover_.advance(own_value(), monitor) : lp_.advance(own_value(), monitor)))
    return false;
  if (recent_bounds_.size() > kPassesToHalve) recent_bounds_.erase(recent_bounds_.begin());
  recent_bounds_.push_back(lp_.bound());
  return true;
}

void ModelSolver::note_safe_point() {
  if (Relaxation* const relaxation = lp_.relaxation()) relaxation->note_safe_point();
}

void ModelSolver::add_labels(Progress& progress) const {
  if (!incumbent_ || std::isnan(incumbent_->best().score)) return;
  progress.objective = incumbent_->best().score;
  if (std::isnan(progress.objective_bound)) return;
  const LabelStanding labels = label_standing(progress.objective, progress.objective_bound);
  progress.objective_bound = labels.bound;
  progress.objective_gap = labels.gap();
  if (!counts_labels()) return;
  progress.relaxation = lp_.value(best_value());
  progress.gap = relative_gap(progress.relaxation, progress.bound, labels.gap_floor);
}

Progress ModelSolver::progress() {
  Progress progress{.passes = passes(),
                    .bound = lp_.bound(),
                    .relaxation = lp_.value(best_value()),
                    .gap = lp_.gap(best_value()),
                    .objective_bound = incumbent_ ? prover_.bound() : kUnknown};
  if (Relaxation* const current = current_relaxation()) {
    progress.nonzero_duals = current->certificate().nonzero_duals;
    progress.stored_pairs = current->workspace().table.size();
  }
  lp_.add_figures(progress);
  prover_.tree_figures().add_to(progress);
  add_labels(progress);
  return progress;
}

void ModelSolver::save(StateWriter& writer) {
  storage_.trim();  // Makes room for the copies that are written.
  PrefixedWriter state(writer, "state/");
  write_scalar(state, "version", kStateVersion);
  write_scalar(state, "in_proof_pass", in_proof_pass_ ? 1 : 0);
  state.write("recent_bounds", recent_bounds_);
  write_scalar(state, "form", static_cast<double>(model_.form));
  if (incumbent_) {
    write_scalar(writer, "score_unit", model_.scoring->unit());
    incumbent_->save(state);
  }
  lp_.save(writer, state);
  prover_.save(writer, state);
}

std::optional<Form> ModelSolver::saved_form(const StateReader& saved) {
  if (saved.has("state/version")) {
    if (!saved.has("state/form")) return {};
    return static_cast<Form>(read_count(saved, "state/form", static_cast<int>(Form::complete)));
  }
  const bool has_multipliers =
      !saved.reals("triangle_duals").empty() || !saved.reals("perimeter_duals").empty();
  return has_multipliers ? std::optional(Form::triangles) : std::nullopt;
}

void ModelSolver::offer(const Labels& reported) {
  if (incumbent_ && !reported.empty()) incumbent_->offer(incumbent_->checked(reported, "labels"));
}

void ModelSolver::restore(const StateReader& saved, const Labels& reported) {
  offer(reported);
  const PrefixedReader state(saved, "state/");
  if (!state.has("version")) {
    if (saved_form(saved)) lp_.restore_first_format(saved);
    return;
  }
  const double version = read_scalar(state, "version");
  const bool exactly = version >= kOldestExactVersion && version <= kStateVersion;
  lp_.restore(saved, state, exactly);
  if (state.has("recent_bounds")) recent_bounds_ = state.reals("recent_bounds");
  if (!incumbent_) return;
  prover_.restore(saved, state, exactly);
  if (!exactly) return;
  incumbent_->restore(state);
  in_proof_pass_ = read_count(state, "in_proof_pass", 1) == 1;
}

}  // namespace trifix
