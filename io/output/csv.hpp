// Writes users' text into CSV so that it stays text.
#pragma once

#include <string>
#include <string_view>

namespace trifix::io {

/// The top left cell of a matrix that has a row and a column of names.
inline constexpr std::string_view kCornerCell = "node";

/// `text` as one CSV field, quoted if need be. Text that a spreadsheet would run as a formula gets
/// a leading apostrophe inside the quotes; a plain number such as -3 is left alone.
std::string csv_field(std::string_view text);

/// The text of an unquoted field without the apostrophe that `csv_field` added, if it added one.
std::string_view without_formula_guard(std::string_view text);

}  // namespace trifix::io
