// A run's summary and settings as lists of keys and values. The same lists become JSON, HDF5
// attributes, the printed summary and the report's table.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "io/run_file/run_record.hpp"

namespace trifix::io {

/// A figure that is not known is NaN.
using Value = std::variant<bool, std::int64_t, double, std::string>;

struct Field {
  std::string key;
  Value value;
};

using Fields = std::vector<Field>;

/// The keys of `--json`, in the order to show them. Keys that do not apply are left out.
Fields summary_fields(const RunRecord& record);
/// The options that belong to a run; threads, scratch and time limit belong to one process.
Fields option_fields(const Options& options);
/// The problem's size and parameters, without its arrays.
Fields parameter_fields(const Problem& problem);

/// The inverses of those three. They throw `InputError` for a missing or mistyped key.
Summary summary_from(const Fields& fields);
Options options_from(const Fields& fields);
Problem problem_from(std::string_view name, const Fields& parameters);

/// Null if there is no such key.
const Value* find_value(const Fields& fields, std::string_view key);

/// Throws `InputError` unless the key holds a T.
template <typename T>
T value_of(const Fields& fields, std::string_view key) {
  const T* value = std::get_if<T>(find_value(fields, key));
  if (value == nullptr) throw InputError(std::string(key) + " is missing or mistyped");
  return *value;
}

/// The keys that only one list has, or on which the two differ. NaN equals NaN.
std::vector<std::string> differing_keys(const Fields& left, const Fields& right);

/// For people: nine significant digits, "yes" or "no", and "unknown" for NaN.
std::string display(const Value& value);

}  // namespace trifix::io
