// Encodes a picture of at most 256 colours as PNG.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>

namespace trifix::io {

using Colour = std::array<std::uint8_t, 3>;  ///< Red, green and blue.

/// `pixels` holds indices into `palette`, in rows of `width` from the top.
std::string encode_png(std::span<const std::uint8_t> pixels, std::size_t width,
                       std::span<const Colour> palette);

}  // namespace trifix::io
