// What --json prints: one object on one line. A figure that is unknown or infinite is null.
#pragma once

#include <string>
#include <vector>

#include "core/verify/verify.hpp"
#include "io/run_file/fields.hpp"

namespace trifix::cli {

/// Any `checks` become an array under the key "checks".
std::string json_object(const io::Fields& fields, const std::vector<Check>& checks = {});

}  // namespace trifix::cli
