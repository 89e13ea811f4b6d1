// Puts text and bytes into a page without letting them become markup.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace trifix::io {

/// Safe between tags and inside quoted attributes. Control characters become U+FFFD.
std::string escape_html(std::string_view text);

/// At most `limit` characters of UTF-8 text, the last being an ellipsis if any were cut.
std::string shorten(std::string_view text, std::size_t limit);

std::string base64(std::string_view bytes);

}  // namespace trifix::io
