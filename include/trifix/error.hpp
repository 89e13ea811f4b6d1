#pragma once

#include <stdexcept>

namespace trifix {

/// A failure that is not the caller's fault, such as a full disk.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A problem, option or input file that cannot be used. The message names the cause.
class InputError : public Error {
 public:
  using Error::Error;
};

}  // namespace trifix
