#include "io/report/png.hpp"

#include <zlib.h>

#include <string_view>

#include "trifix/error.hpp"

namespace trifix::io {
namespace {

std::string big_endian(std::size_t value) {
  std::string bytes;
  for (const int shift : {24, 16, 8, 0}) bytes += static_cast<char>(value >> shift);
  return bytes;
}

std::string png_chunk(std::string_view type, const std::string& data) {
  const std::string body = std::string(type) + data;
  const uLong checksum = crc32_z(0, reinterpret_cast<const Bytef*>(body.data()), body.size());
  return big_endian(data.size()) + body + big_endian(checksum);
}

std::string deflated(const std::string& bytes) {
  uLongf size = compressBound(bytes.size());
  std::string packed(size, '\0');
  if (compress(reinterpret_cast<Bytef*>(packed.data()), &size,
               reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()) != Z_OK) {
    throw Error("cannot compress the report's picture");
  }
  packed.resize(size);
  return packed;
}

}  // namespace

std::string encode_png(std::span<const std::uint8_t> pixels, std::size_t width,
                       std::span<const Colour> palette) {
  // 8 bits a pixel, indexed colour, and the default compression, filtering and order of rows.
  const std::string layout = {8, 3, 0, 0, 0};
  constexpr char kUnfiltered = 0;

  std::string colours;
  for (const Colour& colour : palette) colours.append(colour.begin(), colour.end());
  std::string rows;
  for (std::size_t index = 0; index < pixels.size(); ++index) {
    if (index % width == 0) rows += kUnfiltered;
    rows += static_cast<char>(pixels[index]);
  }
  return "\x89PNG\r\n\x1A\n" +
         png_chunk("IHDR", big_endian(width) + big_endian(pixels.size() / width) + layout) +
         png_chunk("PLTE", colours) + png_chunk("IDAT", deflated(rows)) + png_chunk("IEND", "");
}

}  // namespace trifix::io
