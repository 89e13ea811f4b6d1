// From an input file and the problem's options to a problem.
#pragma once

#include "drivers/request.hpp"
#include "io/run_file/run_record.hpp"

namespace trifix::cli {

/// A record with only the problem and the names. Logs what was read and how it was weighted.
RunRecord load_problem(const ProblemRequest& request);

}  // namespace trifix::cli
