#include "library/runs/plan.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/problems/validation.hpp"
#include "library/runs/output_paths.hpp"
#include "parallel/threads.hpp"

namespace trifix::runs {
namespace {

namespace fs = std::filesystem;

Plan sorted(Fields given) {
  Plan plan{std::move(given)};
  io::apply_settings(io::job_rows(), plan.given, plan.job);
  io::apply_settings(io::extra_input_rows(), plan.given, plan.extras);
  if (plan.job.force && plan.job.resume) throw InputError("--resume excludes --force");
  if (plan.job.in_memory && plan.has("scratch")) throw InputError("--in-memory excludes --scratch");
  return plan;
}

void check_input_options(const Task& task, const Plan& plan) {
  if (std::holds_alternative<fs::path>(task.input)) return;
  const bool is_instance = std::holds_alternative<Instance>(task.input);
  for (const io::OptionRow* row : io::rows_of(io::problem_row(task.problem))) {
    const Topic topic = row->info.topic;
    const bool makes_instance =
        topic == Topic::input || (topic == Topic::problem && !row->is_stored());
    if (plan.has(row->info.name) &&
        (row->life == io::Life::file || (is_instance && makes_instance))) {
      throw InputError(fmt::format("{} does not apply to {}", row->info.flag(),
                                   is_instance ? "a finished problem" : "an input in memory"));
    }
  }
}

void check_output_paths(const Task& task, const Plan& plan) {
  const io::JobOptions& job = plan.job;
  if (!job.output.empty()) {
    require_file_path(job.output);
  } else if (job.resume || job.checkpoint_every) {
    throw InputError(job.resume ? "--resume needs --output" : "--checkpoint-every needs --output");
  }
  if (!job.write_matrix.empty()) require_matrix_path(job.write_matrix, job.output);
  for (const fs::path& output : {job.output, job.write_matrix}) {
    if (output.empty()) continue;
    if (const auto* input = std::get_if<fs::path>(&task.input)) require_distinct(output, *input);
    require_distinct(output, plan.extras.pair_weights);
    require_distinct(output, plan.extras.start);
  }
}

}  // namespace

fs::path Plan::scratch_folder() const {
  fs::path folder = job.output.empty() || job.in_memory ? "" : folder_of(job.output);
  if (has("scratch")) io::take_field(given, "scratch", folder);
  if (!folder.empty()) require_folder(folder);
  return folder;
}

Options Plan::applied_to(Options options) const {
  const bool was_proving = options.prove;
  // These hold for one process.
  options.time_limit.reset();
  options.labels_only = false;
  const Method method = options.method;
  options.threads = parallel::default_thread_count();
  options.scratch = scratch_folder();

  io::apply_settings(io::solver_rows(), given, options);
  if (options.method == Method::flow && method != Method::flow && !has("gap"))
    options.gap = kFlowGap;
  // A proof that has begun goes on, and `prove` or `exact` alone takes it to the end.
  const bool to_the_end = (has("prove") && options.prove) || (has("exact") && options.exact);
  if (to_the_end && !has("objective_gap")) options.objective_gap.reset();
  options.prove = was_proving || options.wants_proof();
  if (options.prove && options.regularized) {
    throw InputError(
        "--prove, --exact and --objective-gap start from the LP, and exclude --regularized");
  }
  validate(options);
  return options;
}

Plan plan_task(const Task& task) {
  Plan plan = sorted(io::checked_settings(task.settings, options_of(task.problem), task.problem));
  check_input_options(task, plan);
  check_output_paths(task, plan);
  return plan;
}

Plan plan_resume(const fs::path& run_file, const Settings& settings) {
  Plan plan = sorted(io::checked_settings(settings, resume_options(), "resume"));
  plan.job.output = run_file;
  return plan;
}

void require_options_of(const Plan& plan, const Problem& problem) {
  const std::string_view name = problem_info(problem).name;
  const std::vector<OptionInfo> options = options_of(name);
  for (const Field& setting : plan.given) {
    if (std::ranges::count(options, setting.key, &OptionInfo::name) == 0) {
      throw InputError(
          fmt::format("{} does not apply to {}", OptionInfo{.name = setting.key}.flag(), name));
    }
  }
}

}  // namespace trifix::runs
