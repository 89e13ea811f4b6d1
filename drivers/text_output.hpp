// Summaries for people to read.
#pragma once

#include <string>
#include <vector>

#include "core/verify/verify.hpp"
#include "io/run_file/fields.hpp"

namespace trifix::cli {

std::string field_table(const io::Fields& fields);
std::string check_table(const std::vector<Check>& checks);

/// Prints the summary, then says what it proves: in the log if the summary is JSON.
void print_summary(const RunRecord& record, bool json);

}  // namespace trifix::cli
