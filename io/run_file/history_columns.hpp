// The names of the figures of each pass, in a run file and in Python.
#pragma once

#include <cstdint>
#include <span>
#include <type_traits>
#include <vector>

#include "trifix/result.hpp"

namespace trifix::io {

/// Counts are signed, since NumPy turns sums of uint64 and int into floats.
template <typename T>
using HistoryEntry = std::conditional_t<std::is_integral_v<T>, std::int64_t, T>;

/// Calls visit(name, member) for each column. Format 1 has none for the labels, and format 2
/// none for the trees.
void visit_history_columns(std::int64_t format, const auto& visit) {
  visit("pass", &Progress::passes);
  visit("seconds", &Progress::seconds);
  visit("bound", &Progress::bound);
  visit("relaxation", &Progress::relaxation);
  visit("gap", &Progress::gap);
  if (format > 1) {
    visit("objective", &Progress::objective);
    visit("objective_bound", &Progress::objective_bound);
    visit("objective_gap", &Progress::objective_gap);
  }
  visit("nonzero_duals", &Progress::nonzero_duals);
  visit("stored_pairs", &Progress::stored_pairs);
  visit("qp_dual", &Progress::qp_dual);
  visit("qp_primal", &Progress::qp_primal);
  visit("max_violation", &Progress::max_violation);
  if (format > 2) {
    visit("tree_nodes", &Progress::tree_nodes);
    visit("open_nodes", &Progress::open_nodes);
  }
}

template <typename T>
std::vector<HistoryEntry<T>> history_column(std::span<const Progress> history,
                                            T Progress::*member) {
  std::vector<HistoryEntry<T>> column;
  column.reserve(history.size());
  for (const Progress& row : history) column.push_back(static_cast<HistoryEntry<T>>(row.*member));
  return column;
}

}  // namespace trifix::io
