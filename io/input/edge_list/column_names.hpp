// The words with which people head the columns of an edge list.
#pragma once

#include <string_view>

#include "io/input/text/outline.hpp"

namespace trifix::io {

enum class Role { unknown, end, weight, positive, negative, time, index };

/// Ignores letter case, spaces and punctuation.
Role role_of(std::string_view name);

/// Whether the name is that of the second end of an edge, such as "target" or "node2".
bool names_second_end(std::string_view name);

/// Whether a row has no numbers and calls at least two of its columns ends of an edge.
bool names_both_ends(const Record& row);

}  // namespace trifix::io
