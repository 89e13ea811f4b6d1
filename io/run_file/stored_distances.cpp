#include "io/run_file/stored_distances.hpp"

#include <algorithm>

#include "io/run_file/deflate.hpp"
#include "io/run_file/h5/arrays.hpp"
#include "io/run_file/h5/attributes.hpp"
#include "parallel/loops.hpp"

namespace trifix::io {
namespace {

using h5::check;
using h5::Handle;

constexpr const char* kDense = "distances";
constexpr const char* kSparse = "sparse_distances";
constexpr std::size_t kChunksPerBatch = 256;

/// The condensed index of the first pair of row u.
std::uint64_t row_offset(Node nodes, Node u) {
  return pair_count(nodes) - pair_count(nodes - u);
}

Node row_holding(Node nodes, std::uint64_t index) {
  Node low = 0;
  for (Node high = nodes - 1; high - low > 1;) {
    const Node middle = low + (high - low) / 2;
    (row_offset(nodes, middle) <= index ? low : high) = middle;
  }
  return low;
}

/// Fills `chunk` with the condensed entries from `first` on. False if all of them are unlisted.
bool expand(const Distances& distances, std::uint64_t first, std::span<double> chunk) {
  const Node nodes = distances.nodes;
  const std::uint64_t end = first + chunk.size();
  bool any_listed = false;
  for (Node u = row_holding(nodes, first); u < nodes && row_offset(nodes, u) < end; ++u) {
    const std::uint64_t offset = row_offset(nodes, u);
    for (auto entry = distances.row_start[u]; entry < distances.row_start[u + 1]; ++entry) {
      const std::uint64_t index = offset + (distances.columns[entry] - u - 1);
      if (index < first || index >= end) continue;
      if (!any_listed) std::fill(chunk.begin(), chunk.end(), distances.unlisted);
      any_listed = true;
      chunk[index - first] = distances.values[entry];
    }
  }
  return any_listed;
}

// HDF5 would compress on one thread, so chunks are compressed here and handed over ready. A chunk
// that is never written reads as the fill value.
void write_dense(hid_t file, const Distances& distances) {
  const std::size_t pairs = pair_count(distances.nodes);
  Handle array = h5::create_array(file, kDense, H5T_NATIVE_DOUBLE, pairs, [&](hid_t creation) {
    check(H5Pset_deflate(creation, 1));
    check(H5Pset_fill_value(creation, H5T_NATIVE_DOUBLE, &distances.unlisted));
  });
  const std::size_t length = h5::chunk_length(pairs, sizeof(double));
  parallel::PerThread<std::vector<double>> chunks;
  parallel::PerThread<std::vector<std::uint8_t>> workspaces;
  for (std::size_t first = 0; first < pairs; first += kChunksPerBatch * length) {
    const std::size_t count = std::min(kChunksPerBatch, (pairs - first + length - 1) / length);
    std::vector<std::vector<std::uint8_t>> batch(count);
    parallel::for_each(count, [&](std::size_t index) {
      std::vector<double>& chunk = chunks.local(length);
      if (expand(distances, first + index * length, chunk)) {
        batch[index] = deflate_values(chunk, workspaces.local());
      }
    });
    for (std::size_t index = 0; index < count; ++index) {
      const hsize_t offset = first + index * length;
      if (batch[index].empty()) continue;
      check(
          H5Dwrite_chunk(array, H5P_DEFAULT, 0, &offset, batch[index].size(), batch[index].data()));
    }
  }
  array.close();
}

Distances read_dense(hid_t file, Node nodes) {
  const Handle array = h5::open_array(file, kDense);
  if (h5::array_size(array) != pair_count(nodes)) throw Error("/distances has the wrong size");
  Distances distances;
  distances.nodes = nodes;
  check(H5Pget_fill_value(Handle(H5Dget_create_plist(array)), H5T_NATIVE_DOUBLE,
                          &distances.unlisted));
  distances.row_start.push_back(0);
  Node column = 1;
  h5::read_blocks(array, H5T_NATIVE_DOUBLE, [&](const void* block, std::size_t count) {
    for (const double value : std::span(static_cast<const double*>(block), count)) {
      if (value != distances.unlisted) {
        distances.columns.push_back(column);
        distances.values.push_back(value);
      }
      if (++column == nodes) {
        distances.row_start.push_back(distances.values.size());
        column = static_cast<Node>(distances.row_start.size());
      }
    }
  });
  distances.row_start.resize(std::size_t{nodes} + 1, distances.values.size());
  return distances;
}

void write_sparse(hid_t file, const Distances& distances) {
  const Handle group = h5::create_group(file, kSparse);
  h5::write_attributes(group, {{"unlisted", distances.unlisted}});
  h5::write_array(group, "row_start", distances.row_start);
  h5::write_array(group, "columns", distances.columns);
  h5::write_array(group, "values", distances.values);
}

bool is_upper_triangle(const Distances& distances) {
  const auto& starts = distances.row_start;
  if (starts.size() != std::size_t{distances.nodes} + 1 || starts.front() != 0 ||
      !std::is_sorted(starts.begin(), starts.end()) || starts.back() != distances.columns.size() ||
      starts.back() != distances.values.size()) {
    return false;
  }
  for (Node u = 0; u < distances.nodes; ++u) {
    Node previous = u;
    for (auto entry = starts[u]; entry < starts[u + 1]; ++entry) {
      const Node column = distances.columns[entry];
      if (column <= previous || column >= distances.nodes) return false;
      previous = column;
    }
  }
  return true;
}

Distances read_sparse(hid_t file, Node nodes) {
  const Handle group = h5::open_group(file, kSparse);
  Distances distances{nodes, value_of<double>(h5::read_attributes(group), "unlisted"),
                      h5::read_array<std::uint64_t>(group, "row_start"),
                      h5::read_array<Node>(group, "columns"),
                      h5::read_array<double>(group, "values")};
  if (!is_upper_triangle(distances)) throw Error("/sparse_distances is not an upper triangle");
  return distances;
}

}  // namespace

void write_distances(hid_t file, const Distances& distances) {
  if (distances.nodes <= kMaxDenseNodes) {
    write_dense(file, distances);
  } else {
    write_sparse(file, distances);
  }
}

Distances read_distances(hid_t file, Node nodes) {
  if (h5::exists(file, kDense)) return read_dense(file, nodes);
  if (h5::exists(file, kSparse)) return read_sparse(file, nodes);
  return {};
}

}  // namespace trifix::io
