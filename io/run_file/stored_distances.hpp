// A metric in a run file: condensed in /distances, or as compressed rows in /sparse_distances.
#pragma once

#include <hdf5.h>

#include "trifix/result.hpp"

namespace trifix::io {

/// The most nodes for which the condensed form is written.
inline constexpr Node kMaxDenseNodes = 20'000;

void write_distances(hid_t file, const Distances& distances);

/// Distances with no rows if the file has neither form.
Distances read_distances(hid_t file, Node nodes);

}  // namespace trifix::io
