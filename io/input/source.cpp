#include "io/input/source.hpp"

#include <algorithm>

#include "trifix/error.hpp"

namespace trifix::io {

Node Source::checked_nodes(Line line, std::uint64_t nodes, std::uint64_t limit) const {
  if (nodes > limit) {
    fail(line, "{} nodes are past the limit of {}; check the size, or use a part of the data",
         nodes, limit);
  }
  return static_cast<Node>(nodes);
}

std::string Source::locate(Line line, const std::string& text) const {
  if (line != kNoLine) return fmt::format("{}:{}: {}", name, line, text);
  return fmt::format("{}{}{}: {}", name, selector.empty() ? "" : ":", selector, text);
}

void Source::raise(Line line, const std::string& text) const {
  throw InputError(locate(line, text));
}

std::string shown(std::string_view text) {
  constexpr std::size_t kLongest = 60;
  const auto continues_letter = [](unsigned char byte) { return (byte & 0xC0U) == 0x80U; };
  std::size_t length = std::min(text.size(), kLongest);
  while (length > 0 && length < text.size() && continues_letter(text[length])) --length;
  std::string part(text.substr(0, length));
  const auto is_control = [](unsigned char byte) { return byte < ' '; };
  std::replace_if(part.begin(), part.end(), is_control, ' ');
  return fmt::format("'{}{}'", part, length < text.size() ? "..." : "");
}

std::string counted(std::uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

}  // namespace trifix::io
