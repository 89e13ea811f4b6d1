#include "library/runs/progress_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "library/runs/log.hpp"

namespace trifix::runs {
namespace {

constexpr std::uint64_t kFirstRows = 10;
constexpr double kRedrawSeconds = 0.1;
constexpr double kLeastSecondsInsidePass = 10;

using Column = ProgressTable::Column;

Column number_column(std::string_view heading, double Progress::*figure, std::size_t width,
                     std::string_view format) {
  return {heading, std::max(width, heading.size()), [=](const Progress& progress) {
            const double value = progress.*figure;
            return std::isnan(value) ? "-" : fmt::format(fmt::runtime(format), value);
          }};
}

Column value_column(std::string_view heading, double Progress::*figure) {
  return number_column(heading, figure, 14, "{:.9g}");
}

Column magnitude_column(std::string_view heading, double Progress::*figure) {
  return number_column(heading, figure, 9, "{:.2e}");
}

Column count_column(std::string_view heading, std::uint64_t Progress::*count) {
  return {heading, std::max<std::size_t>(9, heading.size()),
          [=](const Progress& progress) { return std::to_string(progress.*count); }};
}

std::vector<Column> columns_of_proof(bool shows_tree) {
  std::vector columns{magnitude_column("objective_gap", &Progress::objective_gap),
                      value_column("objective", &Progress::objective),
                      value_column("objective_bound", &Progress::objective_bound)};
  if (shows_tree) {
    columns.insert(columns.end(),
                   {count_column("tree_nodes", &Progress::tree_nodes),
                    count_column("open_nodes", &Progress::open_nodes),
                    number_column("nodes_left", &Progress::nodes_left, 9, "~{:.2g}")});
  } else {
    columns.insert(columns.end(), {value_column("bound", &Progress::bound),
                                   magnitude_column("gap", &Progress::gap),
                                   count_column("duals", &Progress::nonzero_duals)});
  }
  return columns;
}

std::vector<Column> choose_columns(const Options& options, bool has_labels) {
  if (options.prove) return columns_of_proof(false);
  const Column gap = magnitude_column("gap", &Progress::gap);
  std::vector columns{value_column("bound", &Progress::bound),
                      value_column("relaxation", &Progress::relaxation), gap};
  if (options.regularized) {
    columns = {value_column("qp_dual", &Progress::qp_dual),
               value_column("qp_primal", &Progress::qp_primal), gap,
               magnitude_column("violation", &Progress::max_violation)};
  }
  if (has_labels) columns.push_back(value_column("objective", &Progress::objective));
  if (has_labels && !options.regularized)
    columns.push_back(magnitude_column("objective_gap", &Progress::objective_gap));
  columns.push_back(count_column("duals", &Progress::nonzero_duals));
  return columns;
}

std::string cell(const Column& column, std::string_view text) {
  return fmt::format(" {:>{}}", text, column.width);
}

std::string line(const auto& pass, const auto& seconds, const std::string& cells) {
  return fmt::format("{:>7} {:>9}{}", pass, seconds, cells);
}

}  // namespace

ProgressTable::ProgressTable(const Options& options, bool has_labels, const Control& control)
    : columns_(choose_columns(options, has_labels)), control_(control) {
  write_headings();
}

void ProgressTable::write_headings() {
  std::string cells;
  for (const Column& column : columns_) cells += cell(column, column.heading);
  log_line(control_, line("pass", "seconds", cells));
}

void ProgressTable::update(const Progress& progress) {
  const bool pass_ended = progress.fraction == 0 && progress.passes > last_pass_;
  if (pass_ended) {
    last_pass_ = progress.passes;
    left_out_ = progress;
    if (progress.tree_nodes > 0 && !std::exchange(shows_tree_, true)) {
      columns_ = columns_of_proof(true);
      write_headings();
      rows_ = std::min(rows_, kFirstRows - 1);
    }
  }
  if (row_is_due(pass_ended)) {
    keep_row(progress);
  } else if (control_.live && clock_.seconds() - last_redraw_at_ >= kRedrawSeconds) {
    last_redraw_at_ = clock_.seconds();
    log_live(control_, row(progress));
  }
}

void ProgressTable::close() {
  if (left_out_) keep_row(*left_out_);
}

std::string ProgressTable::row(const Progress& progress) const {
  const std::string seconds = fmt::format("{:.2f}", progress.seconds);
  if (progress.searching) {
    return fmt::format("{:>7} {:>9}   searching for {} labels", "", seconds,
                       std::isnan(progress.objective) ? "the first" : "better");
  }
  if (progress.fraction > 0) {
    const double percent = 100 * progress.fraction;
    constexpr int kWidth = 30;
    const int filled = std::clamp(static_cast<int>(progress.fraction * kWidth), 0, kWidth);
    return fmt::format("{:>7} {:>9}   [{:#<{}}{:<{}}] {:.{}f}% of this pass", progress.passes + 1,
                       seconds, "", filled, "", kWidth - filled, std::max(percent, 0.01),
                       percent < 1 ? 2 : 0);
  }
  std::string cells;
  for (const Column& column : columns_) cells += cell(column, column.text(progress));
  return line(progress.passes, seconds, cells);
}

// Rows thin out as the run ages, to one a minute.
bool ProgressTable::row_is_due(bool pass_ended) const {
  const double now = clock_.seconds();
  const double interval = std::clamp(now / 20, 1.0, 60.0);
  if (pass_ended) return rows_ < kFirstRows || now - last_row_at_ >= interval;
  return !control_.live && now - last_row_at_ >= std::max(2 * interval, kLeastSecondsInsidePass);
}

void ProgressTable::keep_row(const Progress& progress) {
  log_line(control_, row(progress));
  last_row_at_ = clock_.seconds();
  if (progress.fraction == 0) {
    ++rows_;
    left_out_.reset();
  }
}

}  // namespace trifix::runs
