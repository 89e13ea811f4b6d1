#include "library/runs/resources.hpp"

#include <fmt/format.h>
#include <linux/magic.h>
#include <pthread.h>
#include <sys/resource.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "core/problems/validation.hpp"
#include "io/settings/values.hpp"
#include "library/runs/log.hpp"
#include "library/runs/output_paths.hpp"
#include "parallel/cgroup.hpp"
#include "parallel/threads.hpp"

namespace trifix::runs {
namespace {

namespace fs = std::filesystem;

constexpr double kNoLimit = std::numeric_limits<double>::infinity();

// The heap figure is an estimate, so only a run that is far over it is refused.
constexpr double kLeastShareOfHeap = 0.25;

/// One resource, in bytes.
struct Need {
  std::string key;
  std::string description;
  double least = 0;
  double estimate = 0;
  double available = 0;
  double reserved = 0;  ///< Counts against what is available, but holds no data.

  [[nodiscard]] bool can_start() const { return least + reserved <= available; }
  [[nodiscard]] double room() const { return available - reserved - estimate; }
};

double process_limit(int resource) {
  rlimit limit{};
  const bool limited = getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
  return limited ? static_cast<double>(limit.rlim_cur) : kNoLimit;
}

double usable_memory() {
  const double installed =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  return std::min({installed, parallel::cgroup_memory_bytes(), process_limit(RLIMIT_DATA)});
}

// Some network file systems report no size at all.
double free_space(const fs::path& folder) {
  std::error_code failure;
  const fs::space_info space = fs::space(folder, failure);
  return failure || space.capacity == 0 ? kNoLimit : static_cast<double>(space.available);
}

bool is_in_memory(const fs::path& folder) {
  struct statfs system {};
  return statfs(folder.c_str(), &system) == 0 &&
         (system.f_type == TMPFS_MAGIC || system.f_type == RAMFS_MAGIC);
}

/// One thread's own arrays: marks and sums by node, the labels of the nodes that a batch of path
/// searches reaches, and the buffers in which it compresses distances.
double thread_bytes(double nodes) {
  constexpr double kPerNode = 32;
  constexpr double kPerReachedNode = 280;
  constexpr double kTypicalReach = 16'000;
  constexpr double kBuffers = 1.5e6;
  return kPerNode * nodes + kPerReachedNode * std::min(nodes, kTypicalReach) +
         std::min(kBuffers, sizeof(double) * nodes * nodes);
}

double stack_bytes() {
  pthread_attr_t defaults;
  std::size_t bytes = 0;
  if (pthread_attr_init(&defaults) != 0) return 0;
  pthread_attr_getstacksize(&defaults, &bytes);
  pthread_attr_destroy(&defaults);
  return static_cast<double>(bytes);
}

/// The limit on addresses counts mapped files and stacks too, and binds if it leaves less room.
Need memory_need(const Footprint& size, const Options& options) {
  const double threads = std::max<double>(options.threads, 1);
  const double heap = size.heap + threads * thread_bytes(size.nodes);
  const auto need = [&](double stored, double available) -> Need {
    return {"memory", "memory", kLeastShareOfHeap * size.heap + stored * size.least_storage,
            heap + stored * size.storage, available};
  };
  const bool stored_in_memory = options.scratch.empty() || is_in_memory(options.scratch);
  const Need resident = need(stored_in_memory ? 1 : 0, usable_memory());
  Need addressed = need(1, process_limit(RLIMIT_AS));
  addressed.description = "memory, with mapped files and each thread's stack, under ulimit -v";
  addressed.reserved = (threads - 1) * stack_bytes();
  const bool addresses_bind = addressed.room() < resident.room() || !addressed.can_start();
  return resident.can_start() && addresses_bind ? addressed : resident;
}

std::vector<Need> list_needs(const Footprint& size, const Options& options,
                             const fs::path& run_file) {
  const fs::path scratch = options.scratch;
  const fs::path output_folder = folder_of(run_file);
  const double mapped = scratch.empty() ? 0 : 1;
  // A checkpoint is written while the one before it is still there.
  return {memory_need(size, options),
          {"scratch", "scratch disk in " + scratch.string(), mapped * size.least_storage,
           mapped * size.storage, free_space(scratch.empty() ? output_folder : scratch)},
          {"output", "output disk in " + output_folder.string(), 0,
           run_file.empty() ? 0 : 2 * size.run_file, free_space(output_folder)}};
}

std::string byte_size(double bytes) {
  constexpr std::array kUnits = {"B", "kB", "MB", "GB", "TB", "PB"};
  if (std::isinf(bytes)) return "no limit";
  std::size_t unit = 0;
  for (; bytes >= 999.5 && unit + 1 < kUnits.size(); ++unit) bytes /= 1000;
  return fmt::format("{:.3g} {}", bytes, kUnits.at(unit));
}

std::string duration(double seconds) {
  constexpr std::array<std::pair<double, const char*>, 3> kUnits{
      {{86400, "days"}, {3600, "hours"}, {60, "minutes"}}};
  for (const auto& [length, name] : kUnits) {
    if (seconds >= 1.5 * length) return fmt::format("{:.0f} {}", seconds / length, name);
  }
  return fmt::format("{:.0f} s", std::max(seconds, 1.0));
}

/// With the mapped files, which the system keeps in memory if it can.
double working_set(const Footprint& size, const Options& options) {
  return size.heap + size.storage + options.threads * thread_bytes(size.nodes);
}

}  // namespace

Footprint choose_method(RunRecord& record, const Plan& plan, bool is_new, const Control& control) {
  Options& options = record.options;
  const parallel::ThreadScope threads(options.threads);
  validate(record.problem, options);
  // The choice holds for the passes that a resume adds, so it is made for a whole run.
  Footprints sizes = estimate_footprints(record.problem, options);
  const double needed = working_set(sizes.as_given, options);
  const double memory = std::min(usable_memory(), process_limit(RLIMIT_AS));
  if (is_new && !plan.has("method") && !options.regularized && !options.exact &&
      has_flow(record.problem) && needed > memory &&
      working_set(sizes.with_flow, options) < needed) {
    options.method = Method::flow;
    if (!plan.has("gap")) options.gap = kFlowGap;
    sizes.as_given = sizes.with_flow;
    log_line(control,
             fmt::format(
                 "the active method would need about {} of memory, of which there are {}, so this "
                 "run has --method flow and --gap {}",
                 byte_size(needed), byte_size(memory), options.gap));
  }
  return options.labels_only ? sizes.of_labels : sizes.as_given;
}

std::string notice_of_size(const RunRecord& record, const Footprint& size) {
  constexpr double kLongRun = 60;
  constexpr double kLargeDistances = 2e8;
  const bool has_labels = problem_info(record.problem).has_labels();
  const bool can_omit = has_labels && size.distances >= kLargeDistances;
  if (size.seconds <= kLongRun && !can_omit) return "";
  std::string notice = fmt::format(
      "{}, this run may need about {}, {} of memory and a file of {}. ",
      record.options.exact ? "before it branches" : "to end by itself", duration(size.seconds),
      byte_size(working_set(size, record.options)), byte_size(size.run_file));
  notice += "--time-limit ends it sooner, with a valid bound";
  if (has_labels && !record.options.labels_only)
    notice += ", and --labels-only gives just the labels";
  if (can_omit)
    notice += fmt::format(". --no-distances saves about {} of the file", byte_size(size.distances));
  return notice;
}

Estimate estimate_needs(const RunRecord& record, const Footprint& size, const fs::path& run_file) {
  Estimate estimate{.can_start = true, .figures = {}, .description = {}};
  const auto add_to_both = [&](std::string_view key, const auto& value) {
    io::add_field(estimate.figures, key, value);
    io::add_field(estimate.description, key, value);
  };
  add_to_both("problem", std::string(problem_info(record.problem).name));
  add_to_both("method", record.options.method);
  add_to_both("nodes", size.nodes);
  add_to_both("pairs", static_cast<std::int64_t>(size.pairs));
  add_to_both("constraints", size.constraints);
  add_to_both("threads", record.options.threads);
  io::add_field(estimate.figures, "seconds", size.seconds);
  io::add_field(estimate.description, "time", "about " + duration(size.seconds));
  for (const Need& need : list_needs(size, record.options, run_file)) {
    estimate.can_start = estimate.can_start && need.can_start();
    io::add_field(estimate.figures, need.key + "_bytes", std::ceil(need.estimate));
    io::add_field(estimate.figures, need.key + "_bytes_available", need.available);
    io::add_field(estimate.description, need.key == "memory" ? need.key : need.key + " disk",
                  fmt::format("about {}; available: {}", byte_size(need.estimate),
                              byte_size(need.available)));
  }
  add_to_both("can_start", estimate.can_start);
  return estimate;
}

void require_room(const RunRecord& record, const Footprint& size, const fs::path& run_file,
                  const Control& control) {
  for (const Need& need : list_needs(size, record.options, run_file)) {
    if (!need.can_start()) {
      throw Error(fmt::format("{} nodes do not fit: they need at least {} of {}, which has {}",
                              size.nodes, byte_size(need.least + need.reserved), need.description,
                              byte_size(need.available)));
    }
    if (need.room() < 0) {
      log_warning(control, fmt::format("this run may need {} of {}, which has {}",
                                       byte_size(need.estimate + need.reserved), need.description,
                                       byte_size(need.available)));
    }
  }
}

}  // namespace trifix::runs
