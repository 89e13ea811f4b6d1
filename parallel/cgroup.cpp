#include "parallel/cgroup.hpp"

#include <algorithm>
#include <fstream>
#include <limits>
#include <string>
#include <vector>

namespace trifix::parallel {
namespace {

namespace fs = std::filesystem;

constexpr double kNoLimit = std::numeric_limits<double>::infinity();

// The process's own group and all above it, since each of their limits applies. In a container the
// mount starts at the own group, and the deeper folders do not exist.
std::vector<fs::path> group_folders(const fs::path& root, const std::string& controller) {
  std::vector<fs::path> folders;
  std::ifstream membership(root / "proc/self/cgroup");
  std::string hierarchy;
  std::string controllers;
  std::string group;
  while (std::getline(membership, hierarchy, ':') && std::getline(membership, controllers, ':') &&
         std::getline(membership, group)) {
    const bool unified = controllers.empty();
    const bool listed = ("," + controllers + ",").find("," + controller + ",") != std::string::npos;
    if (!unified && !listed) continue;
    folders.push_back(root / "sys/fs/cgroup" / (unified ? "" : controller));
    for (const fs::path& part : fs::path(group).relative_path()) {
      folders.push_back(folders.back() / part);
    }
  }
  return folders;
}

// "max" and -1 stand for no limit.
double read_limit(std::istream&& file) {
  double limit = 0;
  return file >> limit && limit > 0 ? limit : kNoLimit;
}

double quota_over_period(std::istream& quota_file, std::istream& period_file) {
  double quota = 0;
  double period = 0;
  const bool limited = quota_file >> quota && period_file >> period && quota > 0 && period > 0;
  return limited ? quota / period : kNoLimit;
}

}  // namespace

double cgroup_processors(const fs::path& root) {
  double least = kNoLimit;
  for (const fs::path& folder : group_folders(root, "cpu")) {
    std::ifstream both(folder / "cpu.max");
    std::ifstream quota(folder / "cpu.cfs_quota_us");
    std::ifstream period(folder / "cpu.cfs_period_us");
    least = std::min({least, quota_over_period(both, both), quota_over_period(quota, period)});
  }
  return least;
}

double cgroup_memory_bytes(const fs::path& root) {
  double least = kNoLimit;
  for (const fs::path& folder : group_folders(root, "memory")) {
    least = std::min({least, read_limit(std::ifstream(folder / "memory.max")),
                      read_limit(std::ifstream(folder / "memory.limit_in_bytes"))});
  }
  return least;
}

}  // namespace trifix::parallel
