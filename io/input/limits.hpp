// The limits on input, as docs/formats.md states them.
#pragma once

#include <cstdint>

namespace trifix::io {

inline constexpr std::uint64_t kMebibyte = std::uint64_t{1} << 20;

#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
// A few bytes can describe a valid graph of the largest size, which would slow the fuzzer down.
inline constexpr std::uint64_t kMaxGraphNodes = 2000;
inline constexpr std::uint64_t kMaxMatrixNodes = 200;
#else
inline constexpr std::uint64_t kMaxGraphNodes = 10'000'000;
inline constexpr std::uint64_t kMaxMatrixNodes = 20'000;
#endif
inline constexpr std::uint64_t kMaxNameBytes = 4096;
inline constexpr std::uint64_t kMaxLineBytes = 64 * kMebibyte;
inline constexpr std::uint64_t kMaxInputBytes = 4000 * kMebibyte;

/// Compressed data may always expand to `kFreeExpansionBytes`, and past that by this factor.
inline constexpr std::uint64_t kMaxExpansion = 200;
inline constexpr std::uint64_t kFreeExpansionBytes = 256 * kMebibyte;

}  // namespace trifix::io
