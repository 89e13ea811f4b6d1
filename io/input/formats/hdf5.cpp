// A dataset of an HDF5 file: a square matrix or a condensed vector, of any real type.
#include <fmt/format.h>

#include "io/input/formats/readers.hpp"
#include "io/input/load.hpp"
#include "io/run_file/h5/handle.hpp"
#include "io/run_file/h5/library.hpp"

namespace trifix::io {
namespace {

using h5::Handle;

/// Enumerations count, because h5py stores booleans as one.
bool holds_numbers(hid_t dataset) {
  const H5T_class_t kind = H5Tget_class(Handle(H5Dget_type(dataset)));
  return kind == H5T_FLOAT || kind == H5T_INTEGER || kind == H5T_ENUM;
}

std::vector<std::uint64_t> shape_of(hid_t dataset) {
  const Handle space(H5Dget_space(dataset));
  std::vector<hsize_t> sizes(
      static_cast<std::size_t>(h5::check(H5Sget_simple_extent_ndims(space))));
  h5::check(H5Sget_simple_extent_dims(space, sizes.data(), nullptr));
  return {sizes.begin(), sizes.end()};
}

bool is_array(hid_t file, const std::string& path) {
  const hid_t id = H5Dopen2(file, path.c_str(), H5P_DEFAULT);
  if (id < 0) return false;
  const Handle dataset(id);
  return holds_numbers(dataset) && !shape_of(dataset).empty();
}

std::vector<std::string> arrays_in(hid_t file) {
  std::vector<std::string> paths;
  const auto collect = [](hid_t, const char* name, const H5L_info_t* link, void* list) {
    if (link->type == H5L_TYPE_HARD) {
      static_cast<std::vector<std::string>*>(list)->push_back(std::string("/") + name);
    }
    return herr_t{0};
  };
  h5::check(H5Lvisit(file, H5_INDEX_NAME, H5_ITER_INC, collect, &paths));
  std::erase_if(paths, [&](const std::string& path) { return !is_array(file, path); });
  return paths;
}

std::string choose_dataset(const Source& source, hid_t file) {
  constexpr std::size_t kMostListed = 8;
  if (!source.selector.empty() && is_array(file, source.selector)) return source.selector;
  std::vector<std::string> arrays = arrays_in(file);
  if (arrays.empty()) source.fail(kNoLine, "the file has no array of numbers; check the file");
  if (source.selector.empty() && arrays.size() == 1) return arrays[0];
  if (arrays.size() > kMostListed) {
    arrays.resize(kMostListed);
    arrays.emplace_back("...");
  }
  source.fail(kNoLine, "{}; choose a dataset, as in {}:{} (it has {})",
              source.selector.empty() ? "the file has several arrays" : "no such array of numbers",
              source.name, arrays[0], fmt::join(arrays, ", "));
}

DenseMatrix read_dataset(Source& source, hid_t file) {
  const std::string path = choose_dataset(source, file);
  const Handle dataset(H5Dopen2(file, path.c_str(), H5P_DEFAULT));
  DenseMatrix matrix = matrix_of_shape(source, kNoLine, shape_of(dataset), 0);
  const bool is_virtual = H5Pget_layout(Handle(H5Dget_create_plist(dataset))) == H5D_VIRTUAL;
  if (!is_virtual && H5Dget_storage_size(dataset) == 0) {
    source.fail(kNoLine, "no values were ever written to {}; write them", shown(path));
  }
  matrix.values.resize(value_count(matrix));
  h5::check(
      H5Dread(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, matrix.values.data()));
  source.note("used the dataset {}", shown(path));
  return matrix;
}

}  // namespace

bool is_hdf5(std::string_view bytes) {
  return bytes.starts_with(kHdf5Signature);
}

Content read_hdf5(Source& source) {
  h5::initialise();
  const FileOnDisk disk(source);
  try {
    return read_dataset(source, Handle(H5Fopen(disk.path(), H5F_ACC_RDONLY, H5P_DEFAULT)));
  } catch (const InputError&) {
    throw;
  } catch (const Error& error) {
    source.fail(kNoLine, "cannot read it as HDF5: {}; if it is truncated or damaged, copy it again",
                error.what());
  }
}

}  // namespace trifix::io
