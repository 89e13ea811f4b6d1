// What bounds one node of a tree, as the tree sees it.
//
// All of this folder counts in the user's objective, negated where that is maximised. So every
// bound is a lower one.
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "core/data/packed_state.hpp"
#include "core/model/model.hpp"

namespace trifix {

struct NodePair {
  Node u = 0;
  Node v = 0;
};

struct ProvenBound {
  double bound = -kInfinity;
  Words proof{};  ///< An encoded `LeafProof`. If it is empty, the bound needs no multipliers.
};

class NodeRelaxation {
 public:
  virtual ~NodeRelaxation() = default;

  /// Looks for violated rows, and improves the multipliers. False if the monitor stopped it. The
  /// other functions need one whole round.
  virtual bool advance(ProgressMonitor& monitor) = 0;

  /// About what `prove` would give.
  [[nodiscard]] virtual double estimate() = 0;
  /// A shorter proof may fall short of the estimate by about `loss`.
  virtual ProvenBound prove(double loss) = 0;

  /// A pair that the domain leaves free. Nothing if the domain decides all costs.
  [[nodiscard]] virtual std::optional<NodePair> branching_pair() const = 0;
  /// A guess at how much each child's bound would be higher.
  [[nodiscard]] virtual double gain_of_branching() const = 0;
  [[nodiscard]] virtual double distance(Node u, Node v) const = 0;

  /// The work so far, in the steps of `SearchLimits`.
  [[nodiscard]] virtual double steps() const = 0;
  /// A start for a relaxation of the same kind, in the same domain or a smaller one.
  virtual void save_start(StateWriter& writer) = 0;
};

struct NodeSetup {
  const Domain& domain;
  const StateReader* start;  ///< Null at the root.
  double cutoff;             ///< The value of the best labels.
  std::uint64_t seed;
  Storage& storage;
};

/// Any number of threads may call it at once.
using NodeFactory = std::function<std::unique_ptr<NodeRelaxation>(const NodeSetup&)>;

/// Converts between these terms and the sum of costs that the engine minimises.
class TreeTerms {
 public:
  /// The costs add up to about `size`.
  TreeTerms(const Model& model, double size)
      : objective_(*model.objective),
        sense_(objective_.traits().sense()),
        slope_(size > 0 ? sense_ * (objective_.report(size) - objective_.report(0)) / size : 1) {}

  [[nodiscard]] double bound_of(double least) const {
    return sense_ * objective_.report_bound(least);
  }
  /// These two have rounding errors, and serve no proof.
  [[nodiscard]] double slope() const { return slope_ > 0 ? slope_ : 1; }
  [[nodiscard]] double least_of(double value) const {
    return (value - sense_ * objective_.report(0)) / slope();
  }

 private:
  const Objective& objective_;
  double sense_;
  double slope_;
};

}  // namespace trifix
