#pragma once

#include <cstdio>
#include <exception>

namespace trifix {

/// The body of a benchmark's `main`: runs `measure` if the arguments fit, and reports a failure.
template <typename Measure>
int run_benchmark(bool arguments_fit, const char* usage, const Measure& measure) {
  if (!arguments_fit) {
    std::fprintf(stderr, "usage: %s\n", usage);
    return 2;
  }
  try {
    measure();
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}

}  // namespace trifix
