// Chooses which of one source's violated constraints join the active set.
//
// A few cuts usually mend many violations, and memory follows their number, so each source has a
// quota. The worst third node tends to be the same for all of a source's pairs, and mending its
// triangles only uncovers the next; so any third node that comes close is taken, at random.
#pragma once

#include <limits>
#include <vector>

#include "core/paths/panel.hpp"
#include "core/paths/survey.hpp"

namespace trifix {

class CutPicker {
 public:
  CutPicker(const Model& model, const PairTable& table, const LinkGraph& graph, const Panel& panel,
            const SurveyPlan& plan);

  void start(Node source);
  /// Every stored pair of the source with a later node must be noted.
  void note_stored(Node v, PairId pair) {
    stored_[v] = {source_, pair};
    touched_pairs_ += pair < links_ ? 0 : 1;
  }
  [[nodiscard]] PairId stored_with(Node v) const {
    return stored_[v].source == source_ ? stored_[v].pair : kNoPair;
  }
  /// The pair with v is longer than the panel's distance by `excess`.
  void consider(Node v, double excess) {
    if (plan_.cuts && excess > plan_.tolerance) targets_.push_back({excess, 0, v});
  }

  /// After `Panel::search`: the triangles that fan out from the source along a violated path.
  void cut_paths(CutBatch& cuts);
  /// After `Panel::search_two_steps`.
  void cut_triplets(double sign, std::vector<Cut>& cuts);

 private:
  static constexpr Node kNobody = std::numeric_limits<Node>::max();

  struct Target {
    double excess;
    float urgency;
    Node node;
  };
  struct Stored {
    Node source = kNobody;
    PairId pair = kNoPair;
  };

  std::size_t apply_quota();
  template <typename Take>
  void for_apexes(const std::vector<Panel::Lanes>& from_source, double sign, const Take& take);
  void add_triangle(Node v, Node apex, CutBatch& cuts) const;

  const Model& model_;
  const PairTable& table_;
  const LinkGraph& graph_;
  const Panel& panel_;
  const SurveyPlan& plan_;
  std::size_t links_;
  Node source_ = kNobody;
  std::size_t touched_pairs_ = 0;
  std::vector<Stored> stored_;
  std::vector<Node> traced_for_;  // By node: the last source whose path to it has been cut.
  std::vector<Target> targets_;
};

}  // namespace trifix
