// Fast compression into the zlib format, which HDF5's deflate filter reads.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace trifix::io {

/// The stream ends in an Adler-32 checksum. `workspace` is reused from call to call.
std::vector<std::uint8_t> deflate_values(std::span<double> values,
                                         std::vector<std::uint8_t>& workspace);

}  // namespace trifix::io
