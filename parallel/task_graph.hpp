// The schedule of a sweep over a subset of the triplets. The tasks that have work are put into
// conflict-free waves, largest first. A task then waits for the earlier ones on its three blocks
// instead of a barrier, so any run equals the sequential one in the order of `tasks()`.
#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <span>
#include <vector>

#include "parallel/loops.hpp"
#include "parallel/tile_triples.hpp"

namespace trifix::parallel {

class TaskGraph {
 public:
  struct Task {
    std::uint32_t index = 0;  ///< `TileTriple::index`.
    std::array<std::uint32_t, 3> blocks{};
    std::array<std::uint32_t, 3> turns{};  ///< How many earlier tasks use each block.
  };

  TaskGraph() = default;
  /// `sizes` holds the work of every task, by index.
  TaskGraph(std::uint32_t tiles, std::span<const std::uint32_t> sizes);

  [[nodiscard]] const std::vector<Task>& tasks() const { return tasks_; }

  [[nodiscard]] std::size_t blocks() const { return blocks_; }

  /// Calls body(index) for each task. The body must not throw.
  template <typename Body>
  void run(const Body& body) const {
    if (work_ < kWorthThreads || omp_get_max_threads() == 1) {
      for (const Task& task : tasks_) body(task.index);
      return;
    }
    std::vector<Turn> turns(blocks_);
    for_each(
        tasks_.size(),
        [&](std::size_t position) {
          const Task& task = tasks_[position];
          for (int side = 0; side < 3; ++side) turns[task.blocks[side]].await(task.turns[side]);
          body(task.index);
          // A task may name a block twice; a second store could undo its successor's.
          for (int side = 0; side < 3; ++side) {
            if (side > 0 && task.blocks[side] == task.blocks[side - 1]) continue;
            turns[task.blocks[side]].now.store(task.turns[side] + 1, std::memory_order_release);
          }
        },
        this);
  }

 private:
  static constexpr std::uint64_t kWorthThreads = 8192;

  struct alignas(64) Turn {
    std::atomic<std::uint32_t> now{0};
    void await(std::uint32_t turn) const;
  };

  std::vector<Task> tasks_;
  std::size_t blocks_ = 0;
  std::uint64_t work_ = 0;
};

}  // namespace trifix::parallel
