#include "io/run_file/h5/attributes.hpp"

#include <cstring>
#include <optional>

#include "io/run_file/h5/handle.hpp"
#include "io/run_file/h5/heap_text.hpp"

namespace trifix::io::h5 {
namespace {

// The enumeration that h5py takes for a bool.
Handle bool_type() {
  Handle type(H5Tenum_create(H5T_NATIVE_INT8));
  for (const bool value : {false, true}) {
    check(H5Tenum_insert(type, value ? "TRUE" : "FALSE", &value));
  }
  return type;
}

struct AttributeWriter {
  hid_t object;
  const std::string& key;
  TextStyle style;

  void write(hid_t type, const void* value) const {
    const Handle scalar(H5Screate(H5S_SCALAR));
    const Handle attribute(H5Acreate2(object, key.c_str(), type, scalar, H5P_DEFAULT, H5P_DEFAULT));
    check(H5Awrite(attribute, type, value));
  }

  void operator()(bool value) const { write(bool_type(), &value); }
  void operator()(std::int64_t value) const { write(H5T_NATIVE_INT64, &value); }
  void operator()(double value) const { write(H5T_NATIVE_DOUBLE, &value); }
  void operator()(const std::string& value) const {
    const char* text = value.c_str();
    if (style == TextStyle::fixed) return write(text_type(value.size()), text);
    write(text_type(H5T_VARIABLE), &text);
  }
};

template <typename T>
T read_as(hid_t attribute, hid_t type) {
  T value{};
  check(H5Aread(attribute, type, &value));
  return value;
}

std::string read_text(hid_t attribute, hid_t type) {
  if (check(H5Tis_variable_str(type)) > 0) return read_heap_text(attribute);
  std::string text(H5Tget_size(type), '\0');
  check(H5Aread(attribute, type, text.data()));
  text.resize(std::strlen(text.c_str()));
  return text;
}

std::optional<Value> read_value(hid_t attribute) {
  if (H5Sget_simple_extent_npoints(Handle(H5Aget_space(attribute))) != 1) return std::nullopt;
  const Handle type(H5Aget_type(attribute));
  switch (H5Tget_class(type)) {
    case H5T_ENUM:
      return read_as<std::int64_t>(attribute, H5T_NATIVE_INT64) != 0;
    case H5T_INTEGER:
      return read_as<std::int64_t>(attribute, H5T_NATIVE_INT64);
    case H5T_FLOAT:
      return read_as<double>(attribute, H5T_NATIVE_DOUBLE);
    case H5T_STRING:
      return read_text(attribute, type);
    default:
      return std::nullopt;
  }
}

herr_t collect_name(hid_t, const char* name, const H5A_info_t*, void* names) {
  static_cast<std::vector<std::string>*>(names)->emplace_back(name);
  return 0;
}

}  // namespace

void write_attributes(hid_t object, const Fields& fields, TextStyle style) {
  for (const Field& field : fields) {
    std::visit(AttributeWriter{object, field.key, style}, field.value);
  }
}

Fields read_attributes(hid_t object) {
  std::vector<std::string> names;
  // Any other order makes HDF5 build a table, whose clean-up crashes on a damaged file.
  check(H5Aiterate2(object, H5_INDEX_NAME, H5_ITER_NATIVE, nullptr, collect_name, &names));
  Fields fields;
  for (const std::string& name : names) {
    const std::optional<Value> value =
        read_value(Handle(H5Aopen(object, name.c_str(), H5P_DEFAULT)));
    if (value) fields.push_back({name, *value});
  }
  return fields;
}

}  // namespace trifix::io::h5
