#include "drivers/matrix_output.hpp"

#include "drivers/output_paths.hpp"
#include "io/output/matrix_writer.hpp"

namespace trifix::cli {
namespace {

// These are the names that a reader gives the rows of a bare matrix, which should stay bare.
bool count_from_one(std::span<const std::string> names) {
  for (std::size_t node = 0; node < names.size(); ++node) {
    if (names[node] != std::to_string(node + 1)) return false;
  }
  return true;
}

}  // namespace

void check_matrix_output(const std::filesystem::path& path, const std::filesystem::path& run_file) {
  require_file_path(path);
  require_distinct(path, run_file);
  io::check_matrix_path(path);
}

void write_matrix_output(const std::filesystem::path& path, const RunRecord& record) {
  std::span<const std::string> names = record.node_names;
  if (std::holds_alternative<Nearness>(record.problem) && count_from_one(names)) names = {};
  io::write_matrix(path, record.result.distances, names);
}

}  // namespace trifix::cli
