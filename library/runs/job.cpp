#include "library/runs/job.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "library/runs/log.hpp"
#include "library/runs/progress_table.hpp"
#include "trifix/settings.hpp"

namespace trifix::runs {
namespace {

// By default checkpoints are a minute apart, or as far apart as keeps their cost at 2%.
constexpr double kDefaultInterval = 60;
constexpr double kIntervalPerWrite = 50;

// The first labels are written at once, unless the job is younger than this.
constexpr double kSecondsBeforeFirstLabels = 0.25;

// A cautious guess at the cost of a write, for when the state has outgrown the last one.
constexpr double kBytesPerEntry = 24;
constexpr double kBytesPerSecond = 200e6;

// The time for the final repair after an early stop.
constexpr double kLeastFinishSeconds = 0.2;
constexpr double kFinishSecondsAfterStop = 5;
constexpr double kFinishShareOfLimit = 0.1;
constexpr double kMostFinishSeconds = 120;

// Unsaved work is written before the final repair if there is more of it than this. After an
// early stop a kill may be near.
constexpr double kSecondsAtRisk = 30;
constexpr double kSecondsAtRiskAfterStop = 2;

}  // namespace

Job::Job(std::optional<double> checkpoint_every, const Control& control, const Stopwatch& clock,
         RunRecord& record, io::RunOutput* output)
    : checkpoint_every_(checkpoint_every),
      control_(control),
      clock_(clock),
      record_(record),
      output_(output) {}

void Job::run(Solver& solver, bool is_new, std::string notice) {
  notice_ = std::move(notice);
  tell_risk(true);
  if (output_ == nullptr) return finish(solver, iterate(solver));

  saved_at_ = clock_.seconds();
  labels_saved_ = !record_.result.labels.empty() && record_.result.summary.passes > 0;
  if (is_new) checkpoint(solver);
  const Status status = iterate(solver);

  const bool cut_short = status == Status::interrupted || status == Status::time_limit;
  if (clock_.seconds() - saved_at_ > (cut_short ? kSecondsAtRiskAfterStop : kSecondsAtRisk)) {
    checkpoint(solver);
  }
  output_->wait();
  tell_risk(false);

  finish(solver, status);
  const Stopwatch watch;
  write(solver);
  output_->wait();
  tell_risk(true);
  log_line(control_,
           fmt::format("writing took {:.3f} s for the result and {:.3f} s for {} checkpoint{}",
                       watch.seconds(), checkpoint_seconds_, checkpoints_,
                       checkpoints_ == 1 ? "" : "s"));
}

Status Job::iterate(Solver& solver) {
  const bool has_labels = problem_info(record_.problem).has_labels();
  ProgressTable table(record_.options, has_labels, control_);
  Hooks hooks;
  hooks.poll = [&](const Progress& progress) {
    latest_ = progress;
    if (!notice_.empty() && !(has_labels && std::isnan(progress.objective))) {
      log_line(control_, std::exchange(notice_, {}));
    }
    if (control_.log) table.update(progress);
    if (control_.progress && !control_.progress(progress)) stopped_by_callback_.request();
    return !seconds_since_stop() && !time_is_up();
  };
  hooks.safe_point = [&] {
    if (output_ != nullptr && checkpoint_is_due()) checkpoint(solver);
  };
  const Status status = solver.run(hooks);
  if (!solver.history().empty()) table.update(solver.history().back());
  table.close();
  const bool out_of_time = status == Status::interrupted && !seconds_since_stop();
  return out_of_time ? Status::time_limit : status;
}

void Job::finish(Solver& solver, Status status) {
  const std::optional<double> seconds = seconds_to_finish();
  const Status early = seconds_since_stop() ? Status::interrupted : Status::time_limit;
  const Deadline deadline(seconds);
  log_live(control_, "repairing the distances");
  record_.result = solver.finish(status, seconds);
  // A hurried result is not the final one; a resume will finish it properly.
  if (deadline.passed()) record_.result.summary.status = early;
}

void Job::checkpoint(Solver& solver) {
  const Stopwatch watch;
  record_.result = Result{solver.summary(), {}, solver.labels(), solver.history()};
  write(solver);
  labels_saved_ = labels_saved_ || !std::isnan(latest_.objective);
  saved_at_ = clock_.seconds();
  last_write_seconds_ = watch.seconds();
  checkpoint_seconds_ += last_write_seconds_;
  ++checkpoints_;
}

void Job::write(Solver& solver) {
  output_->write(record_, [&](StateWriter& writer) { solver.save(writer); });
}

void Job::tell_risk(bool at_risk) const {
  if (control_.work_at_risk) control_.work_at_risk(at_risk);
}

std::optional<double> Job::seconds_since_stop() const {
  const std::optional<double> since = stopped_by_callback_.seconds_since_request();
  return control_.stop == nullptr ? since : std::max(since, control_.stop->seconds_since_request());
}

bool Job::checkpoint_is_due() const {
  const bool first_labels = !labels_saved_ && !std::isnan(latest_.objective);
  if (first_labels && clock_.seconds() >= kSecondsBeforeFirstLabels) return true;
  const double interval = checkpoint_every_.value_or(
      std::max(kDefaultInterval, kIntervalPerWrite * last_write_seconds_));
  return clock_.seconds() - saved_at_ >= interval;
}

double Job::seconds_to_write() const {
  if (output_ == nullptr) return 0;
  // A proof has two relaxations, and the progress counts only the one at work.
  const double entries = (record_.options.prove ? 2 : 1) *
                         static_cast<double>(latest_.stored_pairs + latest_.nonzero_duals);
  const double bytes = entries * kBytesPerEntry + static_cast<double>(latest_.tree_bytes);
  return std::max(last_write_seconds_, bytes / kBytesPerSecond);
}

// Room is left for a checkpoint, the finish, and the result, which counts as two writes.
bool Job::time_is_up() const {
  if (!record_.options.time_limit) return false;
  const double limit = *record_.options.time_limit;
  const double room =
      3 * seconds_to_write() + std::min(kFinishShareOfLimit * limit, kMostFinishSeconds);
  return clock_.seconds() >= limit - std::min(room, limit / 2);
}

std::optional<double> Job::seconds_to_finish() const {
  const double writing = 2 * seconds_to_write();
  std::optional<double> seconds;
  if (record_.options.time_limit)
    seconds = *record_.options.time_limit - clock_.seconds() - writing;
  if (const std::optional<double> since = seconds_since_stop()) {
    seconds = std::min({seconds.value_or(kFinishSecondsAfterStop), kFinishSecondsAfterStop,
                        control_.seconds_to_stop - *since - writing});
  }
  if (seconds) seconds = std::max(*seconds, kLeastFinishSeconds);
  return seconds;
}

}  // namespace trifix::runs
