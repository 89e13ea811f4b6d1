// The schedule of a full pass. Wave s holds the tasks with I + J + K = s: two tiles then fix the
// third, so no two tasks of a wave share a block. Taken in order, the waves show each block its
// third tiles in increasing order, just as the serial triple loop does.
#pragma once

#include <vector>

#include "parallel/tile_triples.hpp"

namespace trifix::parallel {

constexpr std::uint32_t wave_count(std::uint32_t tiles) {
  return tiles == 0 ? 0 : 3 * tiles - 2;
}

/// The tasks of one wave, ordered by I and then J.
inline std::vector<TileTriple> wave(std::uint32_t tiles, std::uint32_t sum) {
  std::vector<TileTriple> tasks;
  for (std::uint32_t i = 0; 3 * i <= sum; ++i) {
    for (std::uint32_t j = i; i + 2 * j <= sum; ++j) {
      if (sum - i - j < tiles) tasks.push_back({i, j, sum - i - j});
    }
  }
  return tasks;
}

}  // namespace trifix::parallel
