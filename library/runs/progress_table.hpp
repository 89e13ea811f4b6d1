// The progress table. A live log gets a last line that is redrawn; any other gets plain lines, and
// fewer of them.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "core/data/deadline.hpp"
#include "trifix/control.hpp"

namespace trifix::runs {

class ProgressTable {
 public:
  struct Column {
    std::string_view heading;
    std::size_t width;
    std::function<std::string(const Progress&)> text;
  };

  /// A regularised run shows the figures of its QP in place of bound and relaxation, and one that
  /// proves leads with the figures of its labels. Once it branches, those of its tree take the
  /// place of the LP's.
  ProgressTable(const Options& options, bool has_labels, const Control& control);

  void update(const Progress& progress);
  /// Shows the last pass if it was left out.
  void close();

 private:
  void write_headings();
  [[nodiscard]] std::string row(const Progress& progress) const;
  [[nodiscard]] bool row_is_due(bool pass_ended) const;
  void keep_row(const Progress& progress);

  std::vector<Column> columns_;
  bool shows_tree_ = false;
  const Control& control_;
  Stopwatch clock_;
  double last_row_at_ = 0;
  double last_redraw_at_ = 0;
  std::uint64_t rows_ = 0;
  std::uint64_t last_pass_ = 0;
  std::optional<Progress> left_out_;
};

}  // namespace trifix::runs
