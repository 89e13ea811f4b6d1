// Starts a run, or continues one.
#include <fmt/format.h>

#include "core/data/simd_target.hpp"
#include "io/storage/make_storage.hpp"
#include "library/runs/contents.hpp"
#include "library/runs/continuation.hpp"
#include "library/runs/job.hpp"
#include "library/runs/load_problem.hpp"
#include "library/runs/log.hpp"
#include "library/runs/output_paths.hpp"
#include "library/runs/resources.hpp"
#include "parallel/threads.hpp"

namespace trifix::runs {
namespace {

namespace fs = std::filesystem;
using Contents = std::shared_ptr<Run::Contents>;

void log_plan(const RunRecord& record, const fs::path& run_file, const Control& control) {
  const Options& options = record.options;
  const ProblemInfo& problem = problem_info(record.problem);
  log_line(control, fmt::format("{}: {} nodes, {} method{}, {} thread{}, {}{}{}", problem.name,
                                record.node_names.size(), io::name_of(options.method),
                                options.regularized ? ", regularized" : "", options.threads,
                                options.threads == 1 ? "" : "s", simd_target(),
                                run_file.empty() ? "" : ", output ", run_file.string()));
  if (options.prove && !problem.limit_of_proof.empty()) log_line(control, problem.limit_of_proof);
}

void warn_of_unused_options(const Task& task, const Plan& plan, const Options& options,
                            const Control& control) {
  if (options.regularized) return;
  const auto warn = [&](std::string_view name) {
    if (!plan.has(name)) return;
    log_warning(control, fmt::format("--{} has no effect without --regularized", name));
  };
  const Problem& problem = io::problem_row(task.problem).empty;
  warn("gamma");
  if (!std::holds_alternative<GeneralProblem>(problem)) warn("violation");
  if (std::holds_alternative<SparsestCut>(problem)) warn("lambda");
}

Options continued_options(const RunRecord& stored, const Plan& plan) {
  require_options_of(plan, stored.problem);
  return plan.applied_to(options_to_continue(stored));
}

void require_run_file(const fs::path& run_file) {
  if (fs::exists(run_file)) return;
  throw PathError(std::errc::no_such_file_or_directory,
                  "there is no run file " + run_file.string());
}

/// Holds a run's lock and scratch folder. Both are claimed before any input is read.
class Claim {
 public:
  Claim(const Plan& plan, const Control& control) : plan_(plan), job_(plan.job), control_(control) {
    const fs::path scratch = plan.scratch_folder();
    if (!job_.output.empty()) output_.emplace(job_.output);
    storage_ = io::make_storage(scratch);
  }

  Run start(RunRecord record) { return solve(std::move(record), nullptr); }

  Run resume(Contents stored, const Options& options) {
    const std::string name = job_.output.empty() ? "the run" : job_.output.string();
    const std::uint64_t passes = stored->record.result.summary.passes;
    if (is_finished(stored->record, options)) {
      log_line(control_, fmt::format("{} has nothing left to do after pass {}", name, passes));
      return conclude(std::move(stored), !fs::exists(job_.write_matrix));
    }
    log_line(control_, fmt::format("resuming {} after pass {}", name, passes));
    // A file was opened for this alone, but a run in memory is still the caller's.
    RunRecord record = stored->file ? std::move(stored->record) : stored->record;
    record.options = options;
    record.result.distances = {};
    return solve(std::move(record), std::move(stored));
  }

 private:
  Run solve(RunRecord started, Contents stored) {
    auto contents = std::make_shared<Run::Contents>(job_.output);
    RunRecord& record = contents->record = std::move(started);
    const bool is_new = stored == nullptr;
    const Footprint size = choose_method(record, plan_, is_new, control_);
    require_room(record, size, job_.output, control_);
    log_plan(record, job_.output, control_);
    const parallel::ThreadScope threads(record.options.threads);
    const Result& before = record.result;
    Solver solver =
        is_new ? Solver(record.problem, record.options, *storage_)
               : Solver(record.problem, record.options, *storage_,
                        {stored->state(), before.history, before.summary.seconds, before.labels});
    stored.reset();  // While it is open, a replaced file keeps its disk space.
    Job(job_.checkpoint_every, control_, clock_, record, output_ ? &*output_ : nullptr)
        .run(solver, is_new, notice_of_size(record, size));
    if (output_) {
      contents->file = std::make_unique<io::RunFile>(job_.output, io::RunFile::Checksums::as_read);
      if (!record.options.omits_distances() && !contents->file->lists_distances()) {
        log_line(control_,
                 "the distances are too many to list, so the run file holds only the "
                 "links that they follow from, in /metric");
      }
    } else {
      solver.save(contents->memory);
    }
    return conclude(std::move(contents), true);
  }

  [[nodiscard]] Run conclude(Contents contents, bool matrix_is_due) const {
    Run run(std::move(contents));
    if (matrix_is_due && !job_.write_matrix.empty()) {
      run.write_matrix(job_.write_matrix, Overwrite::yes);
    }
    if (std::holds_alternative<SparsestCut>(run.problem()) && run.summary().objective == 0.0) {
      log_warning(control_,
                  "the graph is disconnected, so its sparsest cut crosses no edge; "
                  "--largest-component cuts its largest part");
    }
    return run;
  }

  Stopwatch clock_;
  const Plan& plan_;
  const io::JobOptions& job_;
  const Control& control_;
  std::optional<io::RunOutput> output_;
  std::unique_ptr<Storage> storage_;
};

RunRecord load_alone(Task task, const Plan& plan, const Control& control) {
  const Options options = plan.applied_to({});
  warn_of_unused_options(task, plan, options, control);
  return load_problem(std::move(task), plan, options, control);
}

}  // namespace

Run solve(Task task, const Control& control) {
  Plan plan = plan_task(task);
  const io::JobOptions& job = plan.job;
  const Options options = plan.applied_to({});
  warn_of_unused_options(task, plan, options, control);

  Claim claim(plan, control);
  if (job.resume && fs::exists(job.output)) {
    Contents stored = open_contents(job.output);
    const RunRecord& before = stored->record;
    if (before.drops_self_loops && !plan.has("self_loops")) {
      plan.extras.self_loops = io::SelfLoops::drop;
    }
    // The flow may have been chosen for the user.
    const Options fresh = before.options.method == Method::flow
                              ? Options{.method = Method::flow, .gap = kFlowGap}
                              : Options{};
    require_same_run(before, load_problem(std::move(task), plan, plan.applied_to(fresh), control),
                     job.output);
    const Options continued = plan.applied_to({.method = fresh.method,
                                               .gap = fresh.gap,
                                               .prove = before.options.prove,
                                               .objective_gap = before.options.objective_gap,
                                               .start = before.options.start,
                                               .no_distances = before.options.no_distances,
                                               .exact = before.options.exact});
    return claim.resume(std::move(stored), continued);
  }
  if (!job.force) {
    require_absent(job.output, ", or --resume to continue it");
    require_absent(job.write_matrix);
  }
  return claim.start(load_problem(std::move(task), plan, options, control));
}

Run resume(const fs::path& run_file, const Settings& settings, const Control& control) {
  const Plan plan = plan_resume(run_file, settings);
  require_run_file(run_file);
  Claim claim(plan, control);
  Contents stored = open_contents(run_file);
  const Options options = continued_options(stored->record, plan);
  return claim.resume(std::move(stored), options);
}

Run Run::resume(const Settings& settings, const Control& control) const {
  if (contents_->file) return runs::resume(contents_->place(), settings, control);
  const Plan plan = plan_resume({}, settings);
  return Claim(plan, control).resume(contents_, continued_options(contents_->record, plan));
}

Instance read(Task task, const Control& control) {
  const Plan plan = plan_task(task);
  RunRecord record = load_alone(std::move(task), plan, control);
  return {std::move(record.problem), std::move(record.node_names)};
}

Estimate estimate(Task task, const Control& control) {
  const Plan plan = plan_task(task);
  RunRecord record = load_alone(std::move(task), plan, control);
  const Footprint size = choose_method(record, plan, true, control);
  return estimate_needs(record, size, plan.job.output);
}

Estimate estimate_resume(const fs::path& run_file, const Settings& settings) {
  const Plan plan = plan_resume(run_file, settings);
  require_run_file(run_file);
  RunRecord stored = io::RunFile(run_file).record();
  stored.options = continued_options(stored, plan);
  return estimate_needs(stored, choose_method(stored, plan, false, {}), run_file);
}

}  // namespace trifix::runs
