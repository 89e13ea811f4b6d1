// A problem as the engine sees it: one plug-in for each job.
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "core/model/family.hpp"
#include "core/model/flow_problem.hpp"
#include "core/model/form.hpp"
#include "core/model/gap.hpp"
#include "core/model/label_search.hpp"
#include "core/model/repair.hpp"
#include "core/model/ridge.hpp"
#include "core/model/scoring.hpp"

namespace trifix {

/// Each relaxation makes plug-ins of its own, so that many can work on one model at once.
template <typename PlugIn>
using Factory = std::function<std::unique_ptr<PlugIn>(const Workspace&)>;

struct Model {
  std::shared_ptr<const Objective> objective;
  std::shared_ptr<const Support> support;
  Factory<Separator> separator;  ///< Finds the violated constraints of the LP.
  Factory<Repair> repair;

  Form form = Form::triangles;
  Polytope polytope = Polytope::partitions;
  /// Makes the constraints that hold from the start and need no separation. It may be empty.
  std::function<std::unique_ptr<ConstraintFamily>(PairTable&, Box, Storage&)> given_rows{};
  Ridge ridge{};

  // Only a problem with labels has the rest.
  std::shared_ptr<const Scoring> scoring{};
  std::unique_ptr<LabelSearch> search{};
  /// Finds inequalities that hold for all labels, but cut into the LP. It may be empty.
  Factory<Separator> tightener{};
  /// Whether labels have the distances 0 and 1, so that a tree can branch on them.
  bool can_branch = false;
  /// Set if the LP can be solved as a flow.
  std::optional<FlowForm> flow{};
  /// Whether a result may have more than `kMostListedPairs`, and so be held as links alone.
  bool may_omit_distances = false;
};

/// The score of a model's labels against a bound.
inline LabelStanding standing_of(const Model& model, double score, double bound) {
  const ObjectiveTraits& traits = model.objective->traits();
  return {.score = score,
          .error = model.scoring->error(score),
          .unit = model.scoring->unit(),
          .bound = bound,
          .maximised = traits.maximised,
          .gap_floor = traits.gap_floor};
}

}  // namespace trifix
