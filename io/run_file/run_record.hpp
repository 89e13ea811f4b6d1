// What a run file says about a run, apart from the solver's state.
#pragma once

#include <string>
#include <vector>

#include "trifix/trifix.hpp"

namespace trifix {

struct RunRecord {
  Problem problem;
  Options options;
  std::string input_name;
  std::vector<std::string> node_names;
  /// A periodic checkpoint has no labels, and distances with no rows.
  Result result;
};

}  // namespace trifix
