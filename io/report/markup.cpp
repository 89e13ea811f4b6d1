#include "io/report/markup.hpp"

#include <algorithm>
#include <cstdint>

namespace trifix::io {

std::string escape_html(std::string_view text) {
  constexpr std::string_view kSpecial = "&<>\"'";
  std::string escaped;
  for (const char character : text) {
    const auto code = static_cast<unsigned char>(character);
    if (kSpecial.find(character) != std::string_view::npos) {
      escaped += "&#" + std::to_string(code) + ';';
    } else if (code < ' ' && character != '\t' && character != '\n') {
      escaped += "\xEF\xBF\xBD";
    } else {
      escaped += character;
    }
  }
  return escaped;
}

std::string shorten(std::string_view text, std::size_t limit) {
  std::size_t characters = 0;
  std::size_t last_start = 0;
  for (std::size_t index = 0; index < text.size(); ++index) {
    const bool continues = (static_cast<unsigned char>(text[index]) & 0xC0U) == 0x80U;
    if (continues) continue;
    if (++characters > limit) return std::string(text.substr(0, last_start)) + "…";
    last_start = index;
  }
  return std::string(text);
}

std::string base64(std::string_view bytes) {
  constexpr std::string_view kDigits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t start = 0; start < bytes.size(); start += 3) {
    const std::size_t count = std::min<std::size_t>(3, bytes.size() - start);
    std::uint32_t group = 0;
    for (std::size_t index = 0; index < count; ++index) {
      group |= std::uint32_t{static_cast<unsigned char>(bytes[start + index])} << (16 - 8 * index);
    }
    for (std::size_t index = 0; index < 4; ++index) {
      text += index <= count ? kDigits[(group >> (18 - 6 * index)) & 63U] : '=';
    }
  }
  return text;
}

}  // namespace trifix::io
