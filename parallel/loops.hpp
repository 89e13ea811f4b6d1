// Parallel loops whose results do not depend on the thread count: the work is cut up by its size
// alone, and partial results are combined in a fixed order.
#pragma once

#include <omp.h>

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <exception>
#include <optional>
#include <vector>

namespace trifix::parallel {

/// Calls body(index) for each index below `count`, handing them out in order. The first exception
/// ends the loop and is thrown again on the calling thread.
template <typename Body>
void for_each(std::size_t count, const Body& body) {
  if (count <= 1 || omp_get_max_threads() == 1 || omp_in_parallel() != 0) {
    for (std::size_t index = 0; index < count; ++index) body(index);
    return;
  }
  std::atomic<std::size_t> next{0};
  std::exception_ptr failure;
#pragma omp parallel
  try {
    for (std::size_t index = next++; index < count; index = next++) body(index);
  } catch (...) {
    next = count;
#pragma omp critical(trifix_failure)
    if (!failure) failure = std::current_exception();
  }
  if (failure) std::rethrow_exception(failure);
}

/// Calls body(begin, end) on consecutive ranges of `grain` indices.
template <typename Body>
void for_ranges(std::size_t count, std::size_t grain, const Body& body) {
  for_each((count + grain - 1) / grain,
           [&](std::size_t range) { body(range * grain, std::min(count, (range + 1) * grain)); });
}

/// Calls body(index) for each index, handing out `grain` at a time.
template <typename Body>
void for_indices(std::size_t count, std::size_t grain, const Body& body) {
  for_ranges(count, grain, [&](std::size_t begin, std::size_t end) {
    for (std::size_t index = begin; index < end; ++index) body(index);
  });
}

/// Adds up body(index) with +=, in the order of the indices.
template <typename Body>
auto sum(std::size_t count, const Body& body) {
  using Value = decltype(body(std::size_t{0}));
  std::vector<Value> parts(count);
  for_each(count, [&](std::size_t index) { parts[index] = body(index); });
  Value total{};
  for (const Value& part : parts) total += part;
  return total;
}

/// Working space for each thread of a loop, built by the thread that uses it.
template <typename T>
class PerThread {
 public:
  template <typename... Arguments>
  T& local(const Arguments&... arguments) {
    std::optional<T>& value = slots_[omp_get_level() > level_ ? thread() : 0].value;
    if (!value) value.emplace(arguments...);
    return *value;
  }

 private:
  [[nodiscard]] std::size_t thread() const {
    return static_cast<std::size_t>(omp_get_ancestor_thread_num(level_ + 1));
  }

  struct alignas(64) Slot {
    std::optional<T> value;
  };
  int level_ = omp_get_level();
  std::vector<Slot> slots_{static_cast<std::size_t>(omp_get_max_threads())};
};

}  // namespace trifix::parallel
