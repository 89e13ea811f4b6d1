// The limits that Linux control groups, version 1 or 2, put on this process.
#pragma once

#include <filesystem>

namespace trifix::parallel {

/// Both are infinite where there is no limit. `root` holds the folders proc and sys.
double cgroup_processors(const std::filesystem::path& root = "/");
double cgroup_memory_bytes(const std::filesystem::path& root = "/");

}  // namespace trifix::parallel
