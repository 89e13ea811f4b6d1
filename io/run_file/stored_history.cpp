#include "io/run_file/stored_history.hpp"

#include "io/run_file/h5/arrays.hpp"
#include "io/run_file/history_columns.hpp"
#include "io/run_file/run_file.hpp"
#include "trifix/error.hpp"

namespace trifix::io {

void write_history(hid_t file, const std::vector<Progress>& history) {
  const h5::Handle group = h5::create_group(file, "history");
  visit_history_columns(kFormatVersion, [&](const char* name, auto member) {
    h5::write_array(group, name, history_column(history, member));
  });
}

std::vector<Progress> read_history(hid_t file, std::int64_t format) {
  const h5::Handle group = h5::open_group(file, "history");
  std::vector<Progress> history(h5::array_size(h5::open_array(group, "pass")));
  visit_history_columns(format, [&]<typename T>(const char* name, T Progress::*member) {
    const auto column = h5::read_array<HistoryEntry<T>>(group, name);
    if (column.size() != history.size()) throw Error("the columns of /history differ in length");
    for (std::size_t row = 0; row < column.size(); ++row) {
      history[row].*member = static_cast<T>(column[row]);
    }
  });
  return history;
}

}  // namespace trifix::io
