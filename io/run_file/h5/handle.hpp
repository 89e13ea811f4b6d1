// Owned HDF5 identifiers, and HDF5's failures as exceptions.
#pragma once

#include <hdf5.h>

#include <utility>

#include "trifix/error.hpp"

namespace trifix::io::h5 {

/// Throws `Error` with the root cause on HDF5's error stack.
[[noreturn]] void throw_failure();

/// Passes on the result of an HDF5 call, unless it tells of a failure.
template <typename Code>
Code check(Code code) {
  if (code < 0) throw_failure();
  return code;
}

class Handle {
 public:
  explicit Handle(hid_t id) : id_(check(id)) {}
  Handle(Handle&& other) noexcept : id_(std::exchange(other.id_, H5I_INVALID_HID)) {}
  Handle& operator=(Handle&&) = delete;
  ~Handle() {
    if (id_ >= 0) H5Idec_ref(id_);
  }

  /// Closes now, and reports what the destructor would have to hide.
  void close() { check(H5Idec_ref(std::exchange(id_, H5I_INVALID_HID))); }

  operator hid_t() const { return id_; }

 private:
  hid_t id_;
};

Handle create_group(hid_t parent, const char* name);
Handle open_group(hid_t parent, const char* name);
bool exists(hid_t parent, const char* name);

/// UTF-8 text of `bytes` bytes padded with zeros, or of any length for H5T_VARIABLE.
Handle text_type(std::size_t bytes);

}  // namespace trifix::io::h5
