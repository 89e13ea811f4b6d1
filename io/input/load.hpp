// Gets the bytes of an input: from a file or standard input, expanded if they are gzip.
#pragma once

#include <string>
#include <string_view>

#include "io/input/source.hpp"

namespace trifix::io {

inline constexpr std::string_view kHdf5Signature = "\x89HDF\r\n\x1A\n";

/// The file that `path` names, without any ":/NAME".
std::string file_part(const std::string& path);

Source load(const std::string& path, const InputOptions& options, Wanted wanted);

/// Expands gzip or zlib streams, within the limits, and checks their checksums.
std::string expand(const Source& source, std::string_view compressed);

/// A path with the bytes of a source, for libraries that only open files. It is a temporary copy if
/// the source came from a pipe or was compressed.
class FileOnDisk {
 public:
  explicit FileOnDisk(const Source& source);
  FileOnDisk(const FileOnDisk&) = delete;
  FileOnDisk& operator=(const FileOnDisk&) = delete;
  ~FileOnDisk();

  [[nodiscard]] const char* path() const { return path_.c_str(); }

 private:
  std::string path_;
  bool temporary_;
};

}  // namespace trifix::io
