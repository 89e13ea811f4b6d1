// Finds where an edge list's data starts, and what stands above it.
#pragma once

#include <optional>
#include <vector>

#include "io/input/text/outline.hpp"

namespace trifix::io {

struct Table {
  char delimiter = kBlanks;
  std::optional<Record> header;
  std::vector<Record> titles;
  std::vector<Record> sample;  ///< The first rows of data. Never empty.
  std::size_t width = 0;       ///< Of the header, or else of most rows.
  bool header_is_certain = false;

  /// Whether most entries of the column are numbers.
  [[nodiscard]] bool is_numeric(std::size_t column) const;
};

Table find_table(Source& source);

/// The entries of --columns, in lower case.
std::vector<std::string> chosen_columns(const InputOptions& options);

/// A comment line's text as a row. It has no fields if it has quotes.
Record comment_as_row(std::string_view comment, char delimiter);

}  // namespace trifix::io
