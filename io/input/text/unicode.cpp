#include "io/input/text/unicode.hpp"

#include "io/input/text/strings.hpp"

#ifdef TRIFIX_HAVE_UTF8PROC
#include <utf8proc.h>

#include <cstdlib>
#include <memory>
#endif

namespace trifix::io {

#ifdef TRIFIX_HAVE_UTF8PROC

namespace {

std::string mapped(const std::string& name, utf8proc_uint8_t* (*map)(const utf8proc_uint8_t*)) {
  if (std::ranges::all_of(name, [](unsigned char byte) { return byte < 0x80; })) return name;
  const std::unique_ptr<utf8proc_uint8_t, decltype(&std::free)> result(
      map(reinterpret_cast<const utf8proc_uint8_t*>(name.c_str())), &std::free);
  return result ? reinterpret_cast<const char*>(result.get()) : name;
}

}  // namespace

std::string composed(const std::string& name) {
  return mapped(name, &utf8proc_NFC);
}

std::string folded(const std::string& name) {
  return lowercase(trimmed(mapped(name, &utf8proc_NFKC_Casefold)));
}

#else

std::string composed(const std::string& name) {
  return name;
}

std::string folded(const std::string& name) {
  return lowercase(name);
}

#endif

}  // namespace trifix::io
