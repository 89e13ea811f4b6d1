#include "drivers/progress_display.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace trifix::cli {
namespace {

constexpr std::uint64_t kFirstRows = 10;
constexpr double kRedrawSeconds = 0.1;
constexpr double kLeastSecondsInsidePass = 10;

std::string columns(const auto&... cells) {
  return fmt::format("{:>7} {:>9} {:>15} {:>15} {:>9} {:>9} {:>9}", cells...);
}

std::string figure(double value) {
  return std::isnan(value) ? "-" : fmt::format("{:.9g}", value);
}

std::string magnitude(double value) {
  return std::isnan(value) ? "-" : fmt::format("{:.2e}", value);
}

}  // namespace

ProgressDisplay::ProgressDisplay(bool regularized) : regularized_(regularized) {
  log_line(columns("pass", "seconds", regularized ? "qp_dual" : "bound",
                   regularized ? "qp_primal" : "relaxation", "gap", "violation", "duals"));
}

void ProgressDisplay::update(const Progress& progress) {
  const bool pass_ended = progress.fraction == 0 && progress.passes > last_pass_;
  if (pass_ended) {
    last_pass_ = progress.passes;
    left_out_ = progress;
  }
  if (row_is_due(pass_ended)) {
    keep_row(progress);
  } else if (terminal_ && clock_.seconds() - last_redraw_at_ >= kRedrawSeconds) {
    last_redraw_at_ = clock_.seconds();
    show_transient(row(progress));
  }
}

void ProgressDisplay::close() {
  if (left_out_) keep_row(*left_out_);
}

std::string ProgressDisplay::row(const Progress& progress) const {
  const std::string seconds = fmt::format("{:.2f}", progress.seconds);
  if (progress.fraction > 0) {
    constexpr int kWidth = 30;
    const int filled = std::clamp(static_cast<int>(progress.fraction * kWidth), 0, kWidth);
    return fmt::format("{:>7} {:>9}   [{:#<{}}{:<{}}] {:.0f}% of this pass", progress.passes + 1,
                       seconds, "", filled, "", kWidth - filled, 100 * progress.fraction);
  }
  return columns(progress.passes, seconds, figure(regularized_ ? progress.qp_dual : progress.bound),
                 figure(regularized_ ? progress.qp_primal : progress.relaxation),
                 magnitude(progress.gap), magnitude(progress.max_violation),
                 progress.nonzero_duals);
}

// Rows thin out as the run ages, to one a minute.
bool ProgressDisplay::row_is_due(bool pass_ended) const {
  const double now = clock_.seconds();
  const double interval = std::clamp(now / 20, 1.0, 60.0);
  if (pass_ended) return rows_ < kFirstRows || now - last_row_at_ >= interval;
  return !terminal_ && now - last_row_at_ >= std::max(2 * interval, kLeastSecondsInsidePass);
}

void ProgressDisplay::keep_row(const Progress& progress) {
  log_line(row(progress));
  last_row_at_ = clock_.seconds();
  if (progress.fraction == 0) {
    ++rows_;
    left_out_.reset();
  }
}

}  // namespace trifix::cli
