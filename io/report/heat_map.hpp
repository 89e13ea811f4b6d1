// Draws the distances among some nodes as a picture with axes and a colour scale.
#pragma once

#include <cstddef>
#include <span>
#include <string>

#include "io/run_file/run_record.hpp"

namespace trifix::io {

/// Above this many nodes, a cell shows the mean of several distances.
inline constexpr std::size_t kHeatMapSide = 360;

/// SVG around an embedded PNG. Rows and columns follow `nodes`, which must not be empty.
std::string heat_map(const RunRecord& run, std::span<const Node> nodes);

/// The user's id of a node, or its number if the run has no ids.
std::string node_name(const RunRecord& run, Node node);

}  // namespace trifix::io
