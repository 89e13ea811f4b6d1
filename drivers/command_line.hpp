// The commands and options of the program, and their help.
#pragma once

#include <optional>

#include "drivers/request.hpp"

namespace trifix::cli {

/// Returns nothing once --help or --version is answered. Throws `InputError` for bad usage.
std::optional<Request> parse_command_line(int argc, const char* const* argv);

}  // namespace trifix::cli
