// Writes one graph in every format. Nothing here shares code with the readers.
#pragma once

#include <string>
#include <vector>

#include "trifix/problem.hpp"

namespace trifix::test {

struct Written {
  std::string format;
  std::string bytes;
};

/// The edges must have u < v and be sorted.
std::vector<Written> in_every_format(const Graph& graph);

/// `values` are the raw bytes of the array.
std::string npy(const std::string& type, const std::string& shape, std::string_view values,
                bool by_columns = false);

template <class Value>
std::string raw(const std::vector<Value>& values) {
  return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(Value)};
}

struct Array {
  std::string name;
  std::vector<std::size_t> shape;
  std::vector<double> values;  ///< Empty to leave an HDF5 dataset unwritten.
};

std::string hdf5(const std::vector<Array>& arrays);

#ifdef TRIFIX_HAVE_MATIO
enum class MatVersion { plain, compressed, hdf5 };
std::string mat(std::vector<Array> arrays, MatVersion version);
/// A struct `Problem` with the sparse field `A`, as in the SuiteSparse collection.
std::string suite_sparse(const Graph& graph, MatVersion version);
#endif

}  // namespace trifix::test
