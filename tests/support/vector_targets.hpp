#pragma once

#include <doctest/doctest.h>
#include <hwy/targets.h>

#include <string>

namespace trifix::test {

/// Runs the body once with each vector target that this build and processor have.
template <typename Body>
void for_each_vector_target(const Body& body) {
  struct Restore {
    ~Restore() { hwy::SetSupportedTargetsForTest(0); }
  };
  const auto targets = hwy::SupportedAndGeneratedTargets();
  const Restore restore;
  for (const auto target : targets) {
    INFO("target ", std::string(hwy::TargetName(target)));
    hwy::SetSupportedTargetsForTest(target);
    body();
  }
}

}  // namespace trifix::test
