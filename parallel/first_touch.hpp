#pragma once

#include <cstddef>
#include <vector>

namespace trifix::parallel {

/// Has the threads fault in the whole pages of a range, where the kernel can do that.
void touch_pages(void* start, std::size_t bytes);

/// Resizes an empty vector. A plain resize would take all page faults on one thread, and put all
/// pages on its memory node.
template <typename T>
void resize(std::vector<T>& values, std::size_t size) {
  values.reserve(size);
  touch_pages(values.data(), size * sizeof(T));
  values.resize(size);
}

}  // namespace trifix::parallel
