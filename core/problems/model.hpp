// A problem as the engine sees it: one part for each job.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>

#include "core/constraints/row_family.hpp"
#include "core/primal/label_search.hpp"
#include "core/primal/repair.hpp"
#include "core/problems/form.hpp"
#include "core/problems/objective.hpp"
#include "core/problems/scoring.hpp"
#include "core/problems/support.hpp"
#include "core/separation/separator.hpp"

namespace trifix {

/// The constraints that are there from the start, and need no separation.
struct SideConstraints {
  std::span<const LinearRow> rows{};
  std::optional<double> total{};  ///< The sum of all distances.
};

template <typename Part>
using Factory = std::function<std::unique_ptr<Part>(const Workspace&)>;

struct Model {
  std::shared_ptr<const Objective> objective;
  std::shared_ptr<const Support> support;
  Factory<Separator> separator;  ///< Finds the violated constraints of the LP.
  Factory<Repair> repair;

  Form form = Form::triangles;
  RowRules rules{};
  SideConstraints side{};
  bool repairs_all = true;  ///< A repaired metric meets all constraints, not just in the limit.

  // Only for a problem with labels.
  std::shared_ptr<const Scoring> scoring{};
  std::unique_ptr<LabelSearch> search{};
  /// Finds inequalities that hold for all labels, but cut into the LP. It may be empty.
  Factory<Separator> tightener{};
  /// Multipliers for the active method to start from, given the score of good labels. It may be
  /// empty, or find none.
  std::function<std::optional<FirstMultipliers>(const Workspace&, double, ProgressMonitor&)>
      first_multipliers{};
  /// Whether a result may have more than `kMostListedPairs`, and so be held as links alone.
  bool may_omit_distances = false;
};

}  // namespace trifix
