// Given the shortest paths from one source, chooses the triangle inequalities that join the active
// set. A pair that is longer than its path is cut by the triangles between the source and each arc
// of that path.
//
// A few cuts usually mend many violations, and memory follows their number, so each source has a
// cut limit. The worst third vertex tends to be the same for all of a source's pairs, and mending
// its triangles only uncovers the next; so any third vertex that comes close is taken, at random.
#pragma once

#include <algorithm>
#include <vector>

#include "core/model/separator.hpp"
#include "core/paths/source_batch.hpp"

namespace trifix {

class CutSelector {
 public:
  /// With `follows_tree`, a pair's third vertex is its parent in the source's tree of paths.
  CutSelector(const Workspace& workspace, const SourceBatch& batch, const SeparationRound& round,
              bool follows_tree);

  void start(Vertex source);

  /// Every stored pair of the source with a later vertex must be noted.
  void note_stored(Vertex v, PairId pair) {
    if (sparse_) stored_[v.index] = {source_, pair};
    touched_pairs_ += pair < links_ ? 0 : 1;
  }
  [[nodiscard]] PairId stored_with(Vertex v) const {
    return stored_[v.index].source == source_ ? stored_[v.index].pair : kNoPair;
  }

  /// The pair with v is longer than the batch's distance by `excess`. A pair that repels with many
  /// times the `weight` of a typical link, as large classes of twins do, is held only by that many
  /// triangles. So it is cut before others, and at that many third vertices.
  void consider(Vertex v, double excess, double weight = 1) {
    if (!round_.wants_cuts() || !(excess > round_.tolerance)) return;
    targets_.push_back({excess, static_cast<float>(std::clamp(weight, 1.0, kMostApexes)), v});
  }

  /// After `SourceBatch::search`: the triangles that fan out from the source along a violated path.
  void cut_paths(CutBatch& cuts);

 private:
  static constexpr double kMostApexes = 1000;

  struct Target {
    double excess;
    float apexes;
    Vertex vertex;
  };
  struct Stored {
    Vertex source = kNoVertex;
    PairId pair = kNoPair;
  };

  void apply_cut_limit();
  void cut_target(const Target& target, CutBatch& cuts);
  void cut_path(Vertex target, Vertex apex, CutBatch& cuts);
  void add_triangle(Vertex v, Vertex apex, CutBatch& cuts) const;

  const Workspace& workspace_;
  const LinkGraph& graph_;
  const SourceBatch& batch_;
  const SeparationRound& round_;
  bool follows_tree_;
  bool sparse_;
  std::size_t links_;

  Vertex source_ = kNoVertex;
  std::size_t touched_pairs_ = 0;
  std::vector<Stored> stored_;
  std::vector<Vertex> traced_for_;  // By vertex: the last source whose path to it has been cut.
  std::vector<Target> targets_;
  std::vector<Target> kept_;
  std::vector<std::uint64_t> ranks_;
};

}  // namespace trifix
