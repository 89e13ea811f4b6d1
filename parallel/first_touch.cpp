#include "parallel/first_touch.hpp"

#include <sys/mman.h>

#include <memory>

#include "parallel/loops.hpp"

namespace trifix::parallel {

void touch_pages([[maybe_unused]] void* start, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_POPULATE_WRITE
  constexpr std::size_t kLargePage = std::size_t{2} << 20;
  if (bytes < 2 * kLargePage) return;
  const std::size_t pages = bytes / kLargePage - 1;
  std::align(kLargePage, pages * kLargePage, start, bytes);
  madvise(start, pages * kLargePage, MADV_HUGEPAGE);
  for_each(pages, [&](std::size_t page) {
    madvise(static_cast<std::byte*>(start) + page * kLargePage, kLargePage, MADV_POPULATE_WRITE);
  });
#endif
}

}  // namespace trifix::parallel
