// --write-matrix: a run's distances as a square matrix.
#pragma once

#include <filesystem>

#include "io/run_file/run_record.hpp"

namespace trifix::cli {

/// Throws `InputError` unless the matrix could be written to `path`.
void check_matrix_output(const std::filesystem::path& path, const std::filesystem::path& run_file);

void write_matrix_output(const std::filesystem::path& path, const RunRecord& record);

}  // namespace trifix::cli
