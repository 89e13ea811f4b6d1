// Writes a metric as a full square matrix, which `read_matrix` reads back exactly.
#pragma once

#include <span>
#include <string>

#include "trifix/result.hpp"

namespace trifix::io {

/// Throws `InputError` unless `path` ends in .csv or .npy and its folder can be written to. Call it
/// before a long solve.
void check_matrix_path(const std::string& path);

/// Writes CSV or .npy, by the extension, beside `path` and then renames it. The CSV has a row and a
/// column of names unless `names` is empty or merely counts from 0. Throws `Error` on failure.
void write_matrix(const std::string& path, const Distances& distances,
                  std::span<const std::string> names = {});

}  // namespace trifix::io
