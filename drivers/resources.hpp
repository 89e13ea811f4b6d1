// What a run needs, beside what this machine and job allow.
#pragma once

#include <filesystem>

#include "io/run_file/run_record.hpp"

namespace trifix::cli {

/// For --dry-run. `record.options` holds the threads and the scratch folder.
void print_estimate(const RunRecord& record, const std::filesystem::path& output_folder, bool json);

/// Throws `Error` with the figures if the run cannot start, and warns if it may not finish.
void require_room(const RunRecord& record, const std::filesystem::path& output_folder);

}  // namespace trifix::cli
