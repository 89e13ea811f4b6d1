#include "parallel/loops.hpp"

#include <atomic>
#include <chrono>
#include <exception>
#include <utility>

namespace trifix::parallel {
namespace {

thread_local LoopRecorder* recorder = nullptr;

}  // namespace

LoopRecorder::LoopRecorder() {
  recorder = this;
}

LoopRecorder::~LoopRecorder() {
  recorder = nullptr;
}

void detail::run_loop(std::size_t count, const void* body, void (*call)(const void*, std::size_t),
                      const TaskGraph* graph) {
  if (count <= 1 || omp_get_max_threads() == 1 || omp_in_parallel() != 0) {
    for (std::size_t index = 0; index < count; ++index) call(body, index);
    return;
  }
  if (recorder != nullptr) {
    using Clock = std::chrono::steady_clock;
    const int threads = omp_get_max_threads();
    omp_set_num_threads(1);  // A loop inside an item belongs to that item.
    std::vector<double> seconds(count);
    auto before = Clock::now();
    for (std::size_t index = 0; index < count; ++index) {
      call(body, index);
      const auto start = std::exchange(before, Clock::now());
      seconds[index] = std::chrono::duration<double>(before - start).count();
    }
    omp_set_num_threads(threads);
    recorder->record(seconds, graph);
    return;
  }
  std::atomic<std::size_t> next{0};
  std::exception_ptr failure;
#pragma omp parallel
  try {
    for (std::size_t index = next++; index < count; index = next++) call(body, index);
  } catch (...) {
    next = count;
#pragma omp critical(trifix_failure)
    if (!failure) failure = std::current_exception();
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace trifix::parallel
