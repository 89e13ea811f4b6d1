// The report of a run: one HTML page that needs no script, no network and no other file.
#pragma once

#include <string>

#include "io/run_file/run_record.hpp"

namespace trifix::io {

/// The page for `run`, in UTF-8. Plots of what the run lacks, such as labels, are left out.
std::string html_report(const RunRecord& run);

}  // namespace trifix::io
