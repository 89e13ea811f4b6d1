// Mapped regions keep their contents as they grow, leave no file, and fail with a message.
#include "io/storage/mapped_storage.hpp"

#include <doctest/doctest.h>
#include <sys/resource.h>

#include <cstdint>

#include "tests/support/temporary_folder.hpp"
#include "trifix/error.hpp"

namespace trifix::test {

TEST_CASE("a mapped buffer keeps its contents while it grows, in a file without a name") {
  const TemporaryFolder folder;
  io::MappedStorage storage(folder.path());
  Buffer<std::size_t> buffer(storage);
  for (std::size_t size = 1; size < 1'000'000; size = size * 3 + 1) {
    const std::size_t old_size = buffer.size();
    buffer.resize(size);
    for (std::size_t index = old_size; index < size; ++index) buffer[index] = index * index;
  }
  std::size_t wrong = 0;
  for (std::size_t index = 0; index < buffer.size(); ++index) {
    wrong += buffer[index] != index * index;
  }
  CHECK(wrong == 0);
  CHECK(reinterpret_cast<std::uintptr_t>(buffer.data()) % 64 == 0);
  CHECK(std::filesystem::is_empty(folder.path()));
}

TEST_CASE("a region past the file-size limit throws, and keeps what it had") {
  const TemporaryFolder folder;
  io::MappedStorage storage(folder.path());
  const auto region = storage.create();
  *region->grow(10) = std::byte{42};

  rlimit original{};
  getrlimit(RLIMIT_FSIZE, &original);
  const rlimit small{1 << 26, original.rlim_max};
  setrlimit(RLIMIT_FSIZE, &small);
  CHECK_THROWS_AS(region->grow(small.rlim_cur + 1), Error);
  setrlimit(RLIMIT_FSIZE, &original);
  CHECK(*region->grow(20) == std::byte{42});
}

TEST_CASE("a missing scratch folder is found at once") {
  const TemporaryFolder folder;
  CHECK_THROWS_AS(io::MappedStorage(folder.path() / "missing"), Error);
}

}  // namespace trifix::test
