#include "parallel/task_graph.hpp"

#include <bit>
#include <thread>

namespace trifix::parallel {
namespace {

// The tasks that have work, by falling power of two of their size.
std::vector<TileTriple> largest_first(std::uint32_t tiles, std::span<const std::uint32_t> sizes) {
  std::array<std::vector<TileTriple>, 32> classes;
  for (std::uint32_t k = 0; k < tiles; ++k) {
    for (std::uint32_t j = 0; j <= k; ++j) {
      for (std::uint32_t i = 0; i <= j; ++i) {
        const TileTriple task{i, j, k};
        const std::uint32_t size = sizes[task.index()];
        if (size > 0) classes[static_cast<std::size_t>(std::countl_zero(size))].push_back(task);
      }
    }
  }
  std::vector<TileTriple> ordered;
  for (const auto& tasks : classes) ordered.insert(ordered.end(), tasks.begin(), tasks.end());
  return ordered;
}

// Puts each task into the first wave that uses none of its blocks. A block has `tiles` tasks, so
// 3 * tiles waves are enough.
std::vector<std::vector<TileTriple>> first_fit(std::uint32_t tiles,
                                               const std::vector<TileTriple>& tasks) {
  const std::size_t words = 3 * std::size_t{tiles} / 64 + 1;
  std::vector<std::uint64_t> taken(block_count(tiles) * words);
  std::vector<std::vector<TileTriple>> waves(64 * words);
  for (const TileTriple& task : tasks) {
    for (std::size_t word = 0; word < words; ++word) {
      std::uint64_t busy = 0;
      for (const std::size_t block : task.blocks()) busy |= taken[block * words + word];
      const auto bit = static_cast<std::size_t>(std::countr_one(busy));
      if (bit == 64) continue;
      for (const std::size_t block : task.blocks()) taken[block * words + word] |= 1ULL << bit;
      waves[64 * word + bit].push_back(task);
      break;
    }
  }
  return waves;
}

}  // namespace

TaskGraph::TaskGraph(std::uint32_t tiles, std::span<const std::uint32_t> sizes)
    : blocks_(block_count(tiles)) {
  std::vector<std::uint32_t> users(blocks_);
  for (const auto& wave : first_fit(tiles, largest_first(tiles, sizes))) {
    for (const TileTriple& triple : wave) {
      Task task{.index = static_cast<std::uint32_t>(triple.index())};
      for (std::size_t side = 0; side < 3; ++side) {
        task.blocks[side] = static_cast<std::uint32_t>(triple.blocks()[side]);
        task.turns[side] = users[task.blocks[side]];
      }
      for (std::size_t side = 0; side < 3; ++side) users[task.blocks[side]] = task.turns[side] + 1;
      tasks_.push_back(task);
      work_ += sizes[task.index];
    }
  }
}

void TaskGraph::Turn::await(std::uint32_t turn) const {
  constexpr int kSpinsBeforeYielding = 4096;
  for (int spins = 0; now.load(std::memory_order_acquire) != turn;) {
    if (spins < kSpinsBeforeYielding) {
      ++spins;
    } else {
      std::this_thread::yield();
    }
  }
}

}  // namespace trifix::parallel
