// The primal iterate, and the multipliers of each pair's own term.
//
// The projections solve: minimise the objective plus rho (x - centre)^2 / 2 over all pairs. Moving
// the centre to x and keeping the multipliers is the proximal point method (Rockafellar 1976),
// whose fixed points solve the problem itself. With q the curvature of a term and the step size 1 /
// (q + rho), each cell holds
//   value = centre - step size * (slope of the term at the centre + A'y + residual).
#pragma once

#include <vector>

#include "core/data/state.hpp"
#include "core/lp/running_sums.hpp"
#include "core/model/model.hpp"

namespace trifix {

/// What a method asks of its iterate.
struct IterateRules {
  bool keeps_node_order = false;
  bool centres_curved_pairs = true;  ///< If not, a pair with curvature has no proximal term.
};

/// The pairs that have a variable and their values, in the model's node numbers.
struct Point {
  std::vector<Node> pairs;  ///< Two nodes for each.
  std::vector<double> centres;
  std::vector<double> residuals;  ///< Empty unless the objective needs a step at each pair.
};

void write_point(const Point& point, StateWriter& writer);
/// Reads what that or `Iterate::save_point` wrote. Throws `Error` if it is damaged.
Point read_point(const StateReader& reader, Node nodes);

class Iterate {
 public:
  /// The model and the domain must outlive the iterate.
  Iterate(const Model& model, const Domain& domain, IterateRules rules, Storage& storage);

  [[nodiscard]] PairTable& table() { return table_; }
  [[nodiscard]] const PairTable& table() const { return table_; }
  [[nodiscard]] const Workspace& workspace() const { return workspace_; }
  [[nodiscard]] double distance(std::size_t pair) const {
    return traits_.box.clamp(table_.cells[pair].value);
  }
  /// Whether the domain fixes a pair at a distance that its term does not allow.
  [[nodiscard]] bool contradicts_domain() const { return contradicts_domain_; }
  /// Whether any pair has a proximal term.
  [[nodiscard]] bool proximal() const;

  /// `PairTable::merge`, with the new pairs at rest and with this step.
  void merge(const parallel::Batches<NewPair>& additions, std::span<const std::uint8_t> keep,
             double step);
  void add_if_missing(Vertex u, Vertex v, std::vector<NewPair>& additions) const;
  /// `load` is the sum of the multipliers on the pair.
  [[nodiscard]] double step_size(const Term& term, double load, double step) const;

  /// Dykstra's step at each pair's own term.
  void project_terms();
  void recentre();
  /// Takes a sample of the centres and residuals.
  void add_to_average();
  /// Moves to the mean of the samples and the present point. The values are stale until `retune`.
  void restart_to_average(double samples);
  /// Chooses each step size anew, and works out the values from A'y, which removes
  /// the rounding errors that the sweeps have added up.
  void retune(const DualProduct& product, double step);

  /// After a `retune`, all else follows from the point.
  [[nodiscard]] Point point() const;
  /// Gives the point's pairs variables and values, and leaves the cells stale. Returns whether the
  /// table then has just those pairs, in their order.
  bool set_point(const Point& point);
  /// Sets the centres of the pairs that have a variable, and leaves the cells stale.
  void move_to(const EdgeLength& distance);

  void save_point(StateWriter& writer) const;
  void save_cells(StateWriter& writer) const;
  void restore_cells(const StateReader& reader);

 private:
  [[nodiscard]] std::vector<Node> nodes_of_pairs() const;
  [[nodiscard]] bool needs_no_centre(const Term& term) const;
  void tune_pair(std::size_t pair, double net, double load, double step);
  [[nodiscard]] double stiffness(const Term& term) const {
    return (term.curvature + term.ridge) * (1 - traits_.deferred_curvature);
  }

  const ObjectiveTraits& traits_;
  IterateRules rules_;
  PairTable table_;
  Workspace workspace_;
  RunningSums centre_sums_;
  RunningSums residual_sums_;
  bool contradicts_domain_ = false;
};

}  // namespace trifix
