#include "core/solve/solver.hpp"

#include <algorithm>
#include <utility>

#include "core/problems/definition.hpp"
#include "core/problems/validation.hpp"
#include "core/solve/parts_solver.hpp"
#include "core/solve/score_labels.hpp"
#include "parallel/threads.hpp"

namespace trifix {
namespace {

// A whole solve of this many nodes takes less time than starting a thread does.
constexpr Node kMostNodesOnOneThread = 16;
// A fraction of 0 in a report stands for the end of a pass, so those inside one keep this far from
// its ends.
constexpr double kLeastFraction = 1e-6;

void require_labels_if_asked(bool has_labels, const Options& options) {
  if (has_labels || (!options.wants_proof() && options.start.empty() && !options.labels_only))
    return;
  throw InputError("this problem has no labels to find, to start from or to prove");
}

std::unique_ptr<ProblemSolver> solver_of_model(Model model, const Options& options,
                                               Storage& storage) {
  require_labels_if_asked(model.scoring != nullptr, options);
  const bool begins_with_lp = !options.labels_only && !flow_has_own_passes(model, options);
  auto solver = std::make_unique<ModelSolver>(std::move(model), options, storage);
  if (begins_with_lp) solver->set_up_lp();
  return solver;
}

std::unique_ptr<ProblemSolver> solver_of_parts(const Problem& problem, const Options& options,
                                               Storage& storage) {
  Splitting split = split_problem(problem);
  if (ModelFactory* const whole = std::get_if<ModelFactory>(&split)) {
    Model model = make_model(node_count(problem), std::exchange(*whole, nullptr), {options});
    return solver_of_model(std::move(model), options, storage);
  }
  auto& parts = std::get<Decomposition>(split);
  require_labels_if_asked(parts.has_labels, options);
  if (!options.start.empty()) checked_start(scoring_model(problem), options.start);
  return std::make_unique<PartsSolver>(std::move(parts), options, storage);
}

// The paper's method and its regularised problem keep to the paper, and are solved in one piece.
bool allows_parts(const Options& options) {
  return options.method != Method::cyclic && !options.regularized;
}

}  // namespace

template <typename Work>
auto Solver::with_threads(const Work& work) {
  std::optional<decltype(work())> result;
  parallel::with_threads(team_size_, [&] { result = work(); });
  return std::move(*result);
}

Solver::Solver(const Problem& problem, const Options& options, Storage& storage,
               std::optional<Form> form, bool may_split)
    : threads_(options.threads > 0 ? options.threads : parallel::default_thread_count()),
      team_size_(node_count(problem) <= kMostNodesOnOneThread ? 1 : threads_),
      time_limit_(options.time_limit) {
  validate(problem, options);
  solver_ = with_threads([&] {
    return may_split ? solver_of_parts(problem, options, storage)
                     : solver_of_model(make_model(problem, {options, form}), options, storage);
  });
}

Solver::Solver(const Problem& problem, const Options& options, Storage& storage,
               std::optional<Form> form)
    : Solver(problem, options, storage, form, !form && allows_parts(options)) {}

Solver::Solver(const Problem& problem, const Options& options, Storage& storage,
               const Checkpoint& checkpoint)
    : Solver(problem, options, storage, ModelSolver::saved_form(checkpoint.state),
             PartsSolver::has_saved(checkpoint.state)) {
  parallel::with_threads(team_size_,
                         [&] { solver_->restore(checkpoint.state, checkpoint.labels); });
  history_ = checkpoint.history;
  history_.resize(std::min<std::size_t>(history_.size(), solver_->passes()));
  earlier_seconds_ = checkpoint.seconds;
}

Solver::~Solver() = default;

Status Solver::run(const Hooks& hooks) {
  return with_threads([&] { return iterate(hooks); });
}

Status Solver::iterate(const Hooks& hooks) {
  Status status = Status::running;
  bool searching = false;
  const auto poll = [&](double fraction) {
    if (hooks.poll) {
      Progress progress = history_.empty() ? Progress{} : history_.back();
      if (history_.empty()) solver_->add_labels(progress);
      progress.fraction = fraction;
      progress.searching = searching;
      progress.seconds = seconds();
      if (!hooks.poll(progress)) status = Status::interrupted;
    }
    if (status == Status::running && time_limit_ && watch_.seconds() >= *time_limit_) {
      status = Status::time_limit;
    }
    return status == Status::running;
  };
  const auto safe_point = [&] {
    solver_->note_safe_point();
    if (hooks.safe_point) hooks.safe_point();
  };
  ProgressMonitor monitor(
      [&](double fraction) {
        return poll(std::clamp(fraction, kLeastFraction, 1 - kLeastFraction));
      },
      safe_point);

  while (true) {
    searching = true;
    const std::optional<Decision> next = solver_->prepare(monitor);
    searching = false;
    if (!history_.empty()) solver_->add_labels(history_.back());
    if (next && next->step == Step::stop) return next->status;
    if (!next || !poll(kLeastFraction)) return status;
    if (hooks.safe_point) hooks.safe_point();
    if (!solver_->advance(next->step, monitor)) return status;
    history_.push_back(solver_->progress());
    history_.back().seconds = seconds();
    poll(0);
  }
}

Summary Solver::stamped(Summary summary, Status status) const {
  summary.status = status;
  summary.seconds = seconds();
  summary.threads = threads_;
  return summary;
}

Summary Solver::summary() {
  return stamped(with_threads([&] { return solver_->summary(); }), Status::running);
}

Labels Solver::labels() const {
  return solver_->labels();
}

void Solver::save(StateWriter& writer) {
  parallel::with_threads(team_size_, [&] { solver_->save(writer); });
}

Result Solver::finish(Status status, std::optional<double> seconds) {
  Result result = with_threads([&] { return solver_->conclude(seconds); });
  result.summary = stamped(result.summary, status);
  result.history = history_;
  return result;
}

}  // namespace trifix
