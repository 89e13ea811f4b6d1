#include "core/solve/parts_solver.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/data/state_arrays.hpp"

namespace trifix {
namespace {

// A round takes the subproblems whose gap, for each step of work so far, is at least this share of
// the mean. So each gets work in proportion to its gap, and a hard one cannot starve the others.
constexpr double kShareOfMeanPriority = 0.5;

// A resident's turn is one pass. A parked subproblem goes on, so that waking it pays, until its gap
// has shrunk by this factor or its work has passed the upper limit. Passes below the lower limit
// cost less than waking it again would, and often prove its labels.
constexpr double kGainOfLpTurn = 0.1;
constexpr double kGainOfProofTurn = 0.01;
constexpr double kLeastStepsOfTurn = 1e5;
constexpr double kMostStepsOfTurn = 3e6;
constexpr double kShareOfEarlierSteps =
    0.1;  // Raises that limit, as the state grows with the work.

double lp_gap_of(const Figures& own) {
  return relative_gap(own.relaxation(own.own), own.bound, own.own.standing.gap_floor);
}

double label_gap_of(const Figures& own) {
  return std::abs(own.own.standing.score - own.own.standing.rounded_bound());
}

bool is_turn_over(Step step, const Figures& before, const Figures& now, const Options& options) {
  const double steps = now.steps - before.steps;
  if (steps >= std::max(kMostStepsOfTurn, kShareOfEarlierSteps * before.steps)) return true;
  if (step == Step::proof_pass) {
    return now.ends_proof(options) || now.own.standing.proven() ||
           label_gap_of(now) <= kGainOfProofTurn * label_gap_of(before);
  }
  const double gap = lp_gap_of(now);
  if (now.lp_stalled || gap <= kOptimalGap) return true;
  const double goal = before.steps == 0 ? kFineGap : kGainOfLpTurn * lp_gap_of(before);
  return gap <= goal && !now.proof_near &&
         (steps >= kLeastStepsOfTurn || now.own.standing.proven());
}

bool is_positive(double gap) {
  return gap > 0;
}

}  // namespace

PartsSolver::PartsSolver(Decomposition parts, Options options, Storage& storage)
    : options_(std::move(options)),
      pool_(std::move(parts), options_, storage),
      waiting_(pool_.size()),
      passes_before_round_(pool_.size()) {
  update_totals();
}

void PartsSolver::update_totals() {
  pool_.refresh_residents();
  reported_ = add_up(parts(), pool_.figures(), &Figures::best);
}

bool PartsSolver::find_first_labels(ProgressMonitor& monitor) {
  if (!parts().has_labels || rounds_ > 0) return true;
  std::vector<std::uint32_t> unlabelled =
      flags([](const Figures& own) { return std::isnan(own.own.standing.score); });
  const auto search = [](std::size_t, ModelSolver& solver, ProgressMonitor& own) {
    return solver.search_labels(own);
  };
  const bool done = pool_.run(unlabelled, search, SubproblemPool::Keep::state, monitor);
  update_totals();
  return done;
}

bool PartsSolver::finish_labels(ProgressMonitor& monitor) {
  std::vector<std::uint32_t> open = flags([](const Figures& own) { return own.wants_search; });
  const auto search = [&](std::size_t index, ModelSolver& solver, ProgressMonitor& own) {
    if (!solver.finish_labels(own)) return false;
    pool_.note_last_search(index);
    return true;
  };
  const bool done = pool_.run(open, search, SubproblemPool::Keep::labels, monitor);
  update_totals();
  return done;
}

bool PartsSolver::is_open(const Figures& own) const {
  return !own.ends_proof(options_) && !own.own.standing.proven();
}

bool PartsSolver::has_open_parts() const {
  return std::ranges::any_of(pool_.figures(), [&](const Figures& own) { return is_open(own); });
}

std::vector<double> PartsSolver::open_gaps(Step step) const {
  const std::span<const Figures> figures = pool_.figures();
  if (step == Step::lp_pass) {
    std::vector<double> gaps =
        shares_of_gap(parts(), figures, add_up(parts(), figures, &Figures::own));
    for (std::size_t index = 0; index < gaps.size(); ++index) {
      if (figures[index].lp_stalled || !is_positive(gaps[index])) gaps[index] = 0;
    }
    return gaps;
  }
  // Labels that are proven to within a share of their own score may still leave the sum short of
  // its goal. They get more work once no others can use it.
  const bool any_open = has_open_parts();
  std::vector<double> gaps;
  for (const Figures& own : figures) {
    const bool counts =
        any_open ? is_open(own) : !own.ends_proof(options_) && own.own.standing.unit == 0;
    gaps.push_back(counts ? label_gap_of(own) : 0);
  }
  return gaps;
}

Standing PartsSolver::standing() const {
  const Totals own = add_up(parts(), pool_.figures(), &Figures::own);
  const auto is_stalled = [&](Step step) {
    return std::ranges::none_of(open_gaps(step), is_positive);
  };
  const auto awaits_proof = [](const Figures& each) { return each.proof_near && !each.lp_stalled; };
  return {.passes = rounds_,
          .lp_solved = rounds_ > 0 &&
                       relative_gap(own.relaxation, own.bound, parts().gap_floor) <= options_.gap,
          .lp_stalled = is_stalled(Step::lp_pass),
          .proof_near = std::ranges::any_of(pool_.figures(), awaits_proof),
          .proven = own.proven,
          .discrete = parts().unit > 0,
          .objective_gap = relative_gap(own.objective, own.rounded_bound, parts().gap_floor),
          .proof_stalled = is_stalled(Step::proof_pass),
          .has_open_parts = has_open_parts()};
}

std::optional<Decision> PartsSolver::prepare(ProgressMonitor& monitor) {
  if (step_ != Step::stop) return decide_inside_pass(rounds_, step_, options_);
  if (!find_first_labels(monitor)) return {};
  const Decision decision = decide(standing(), options_);
  if (calls_for_last_search(decision, options_) && !finish_labels(monitor)) return {};
  return decision;
}

void PartsSolver::begin_round(Step step) {
  step_ = step;
  pool_.admit_residents();
  for (const auto& [index, solver] : pool_.residents())
    passes_before_round_[index] = static_cast<double>(solver->passes());
  std::ranges::fill(waiting_, 1);
  if (rounds_ == 0) return;

  const std::span<const Figures> figures = pool_.figures();
  const std::vector<double> gaps = open_gaps(step);
  const auto work_of = [&](std::size_t index) { return figures[index].steps + kLeastStepsOfTurn; };
  double total_work = 0;
  for (std::size_t index = 0; index < gaps.size(); ++index) {
    if (is_positive(gaps[index])) total_work += work_of(index);
  }
  const double total_gap = std::accumulate(gaps.begin(), gaps.end(), 0.0);
  for (std::size_t index = 0; index < gaps.size(); ++index) {
    const bool is_large =
        gaps[index] / total_gap >= kShareOfMeanPriority * work_of(index) / total_work;
    const bool is_near = step == Step::lp_pass && figures[index].proof_near;
    waiting_[index] = is_positive(gaps[index]) && (is_large || is_near) ? 1 : 0;
  }
}

bool PartsSolver::take_turn(std::size_t index, ModelSolver& solver,
                            ProgressMonitor& monitor) const {
  if (pool_.residents().contains(index)) {
    // A stop may have come after the pass, in the search that follows it.
    const bool has_passed = static_cast<double>(solver.passes()) > passes_before_round_[index];
    return (has_passed || solver.advance(step_, monitor)) && solver.search_labels(monitor);
  }
  const Figures before = pool_.figures()[index];
  while (solver.advance(step_, monitor) && solver.search_labels(monitor)) {
    if (is_turn_over(step_, before, solver.figures(), options_)) return true;
  }
  return false;
}

bool PartsSolver::advance(Step step, ProgressMonitor& monitor) {
  if (step_ == Step::stop) begin_round(step);
  const auto turn = [&](std::size_t index, ModelSolver& solver, ProgressMonitor& own) {
    return take_turn(index, solver, own);
  };
  const bool done = pool_.run(waiting_, turn, SubproblemPool::Keep::state, monitor);
  update_totals();
  if (!done) return false;
  step_ = Step::stop;
  ++rounds_;
  return true;
}

void PartsSolver::note_safe_point() {
  for (const auto& [index, solver] : pool_.residents()) solver->note_safe_point();
}

TreeFigures PartsSolver::tree_figures() const {
  TreeFigures sum;
  for (const Figures& own : pool_.figures()) sum += own.tree;
  return sum;
}

double PartsSolver::objective_bound() const {
  return options_.wants_proof() ? reported_.rounded_bound : reported_.label_bound;
}

void PartsSolver::add_labels(Progress& progress) const {
  progress.objective = reported_.objective;
  if (std::isnan(progress.objective) || std::isnan(progress.objective_bound)) return;
  progress.objective_bound = objective_bound();
  progress.objective_gap = relative_gap(progress.objective, objective_bound(), parts().gap_floor);
  progress.relaxation = reported_.relaxation;
  progress.gap = relative_gap(progress.relaxation, progress.bound, parts().gap_floor);
}

Progress PartsSolver::progress() {
  Progress progress{.passes = rounds_,
                    .bound = reported_.bound,
                    .relaxation = reported_.relaxation,
                    .gap = relative_gap(reported_.relaxation, reported_.bound, parts().gap_floor),
                    .objective_bound = objective_bound()};
  for (const Figures& own : pool_.figures()) {
    progress.nonzero_duals += static_cast<std::uint64_t>(own.active_duals);
    progress.stored_pairs += static_cast<std::uint64_t>(own.stored_pairs);
  }
  tree_figures().add_to(progress);
  add_labels(progress);
  return progress;
}

void PartsSolver::save(StateWriter& writer) {
  PrefixedWriter state(writer, "state/");
  write_scalar(state, "version", kStateVersion);
  write_scalar(state, "rounds", static_cast<double>(rounds_));
  write_scalar(state, "step", static_cast<double>(step_));
  state.write("waiting", waiting_);
  state.write("passes_before_round", passes_before_round_);
  pool_.save(writer, state);

  writer.write("parts/of_node", parts().part_of);
  if (!parts().has_labels) return;
  write_scalar(writer, "score_unit", parts().unit);
  const PartScores scores = score_parts(parts(), pool_.figures());
  writer.write("parts/objective", scores.objective);
  writer.write("parts/objective_bound", scores.objective_bound);
  writer.write("parts/proven", scores.proven);
}

// The pool has saved the labels that each subproblem reported.
void PartsSolver::restore(const StateReader& saved, const Labels& /*reported*/) {
  const PrefixedReader state(saved, "state/");
  rounds_ = read_count(state, "rounds");
  step_ = static_cast<Step>(read_count(state, "step", static_cast<int>(Step::proof_pass)));
  waiting_ = state.integers("waiting");
  require_state(waiting_.size() == pool_.size(), "waiting");
  passes_before_round_ = read_reals(state, "passes_before_round", pool_.size());
  pool_.restore(saved, state);
  update_totals();
}

}  // namespace trifix
