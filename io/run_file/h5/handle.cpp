#include "io/run_file/h5/handle.hpp"

#include <string>

namespace trifix::io::h5 {
namespace {

herr_t keep_innermost(unsigned depth, const H5E_error2_t* entry, void* cause) {
  if (depth == 0 && entry->desc != nullptr) *static_cast<std::string*>(cause) = entry->desc;
  return 0;
}

// A failed system call is described at length, with the useful words in the middle.
std::string shortened(const std::string& cause) {
  const std::string marker = "error message = '";
  const std::size_t found = cause.find(marker);
  if (found == std::string::npos) return cause;
  const std::size_t start = found + marker.size();
  return cause.substr(start, cause.find('\'', start) - start);
}

}  // namespace

void throw_failure() {
  std::string cause = "HDF5 gave no reason";
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep_innermost, &cause);
  throw Error(shortened(cause));
}

Handle create_group(hid_t parent, const char* name) {
  return Handle(H5Gcreate2(parent, name, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
}

Handle open_group(hid_t parent, const char* name) {
  return Handle(H5Gopen2(parent, name, H5P_DEFAULT));
}

bool exists(hid_t parent, const char* name) {
  return check(H5Lexists(parent, name, H5P_DEFAULT)) > 0;
}

Handle text_type(std::size_t bytes) {
  Handle type(H5Tcopy(H5T_C_S1));
  check(H5Tset_size(type, bytes == 0 ? 1 : bytes));
  check(H5Tset_cset(type, H5T_CSET_UTF8));
  if (bytes != H5T_VARIABLE) check(H5Tset_strpad(type, H5T_STR_NULLPAD));
  return type;
}

}  // namespace trifix::io::h5
