#pragma once

#include "io/input/source.hpp"

namespace trifix::io {

/// Turns the bytes into UTF-8 whose lines end in LF or CRLF. Refuses binary data and long lines.
void decode_text(Source& source);

}  // namespace trifix::io
