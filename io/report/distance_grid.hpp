// Orders nodes by cluster, and shrinks their distance matrix to the size of a picture.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "trifix/result.hpp"

namespace trifix::io {

/// The nodes of each cluster: the largest cluster first, and equal ones by their label.
std::vector<std::vector<Node>> clusters_by_size(const Labels& labels);

struct DistanceGrid {
  std::size_t side = 0;
  std::vector<double> cells;  ///< Row by row.
};

/// Cuts `nodes` into at most `largest_side` even runs. A cell is the mean distance between the
/// different nodes of two runs, or 0 if there are none. Takes time for the listed pairs only.
DistanceGrid distance_grid(const Distances& distances, std::span<const Node> nodes,
                           std::size_t largest_side);

}  // namespace trifix::io
