// An owned POSIX file descriptor, and errors that name what the system said.
#pragma once

#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

#include "trifix/error.hpp"

namespace trifix::io {

class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor() {
    if (is_open()) close(number_);
  }

  [[nodiscard]] bool is_open() const { return number_ >= 0; }
  [[nodiscard]] int number() const { return number_; }

 private:
  int number_;
};

/// Throws an `Error` such as "cannot write run.h5: No space left on device".
[[noreturn]] inline void throw_system_error(std::string_view action,
                                            const std::filesystem::path& path, int code = errno) {
  throw Error("cannot " + std::string(action) + " " + path.string() + ": " +
              std::generic_category().message(code));
}

}  // namespace trifix::io
