// Nodes are cut into tiles, and a task is a triple of tiles I <= J <= K. Its triplets touch only
// the pairs in the blocks IJ, IK and JK, so tasks that share no block may run at once.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace trifix::parallel {

constexpr std::size_t block_count(std::size_t tiles) {
  return tiles * (tiles + 1) / 2;
}

constexpr std::size_t task_count(std::size_t tiles) {
  return tiles * (tiles + 1) * (tiles + 2) / 6;
}

constexpr std::size_t block_index(std::size_t low, std::size_t high) {
  return block_count(high) + low;
}

struct TileTriple {
  std::uint32_t i = 0;
  std::uint32_t j = 0;
  std::uint32_t k = 0;

  [[nodiscard]] constexpr std::size_t index() const { return task_count(k) + block_index(i, j); }
  [[nodiscard]] constexpr std::array<std::size_t, 3> blocks() const {
    return {block_index(i, j), block_index(i, k), block_index(j, k)};
  }
};

}  // namespace trifix::parallel
