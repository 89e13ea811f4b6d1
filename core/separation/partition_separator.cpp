// Separates 2-partition inequalities, which hold for every clustering but cut deep into the LP.
// With z = 1 - x, they read
//   z(between S and T) - z(inside S) - z(inside T) <= min(|S|, |T|).
// Exact separation is NP-hard, so this is a randomised greedy search in the manner of Groetschel
// and Wakabayashi (1989). Each vertex in turn is the centre of several *stars*, whose S is that
// vertex alone; the vertices of T are its *leaves*. In later rounds more vertices join S.
#include "core/separation/separators.hpp"

#include <algorithm>
#include <utility>

#include "core/constraints/inequalities.hpp"
#include "core/data/hash.hpp"

namespace trifix {
namespace {

constexpr std::size_t kCentresPerTask = 8;
// A vertex becomes a leaf only if that adds at least this much to the left side.
constexpr double kLeastGain = 1e-3;
// Sums in single precision cannot tell a smaller violation from none.
constexpr double kLeastStarViolation = 1e-6;
// A hub needs many stars to cover its neighbours. So a centre may have this many, and one more for
// each violated star with at least this share of leaves that no earlier one has.
constexpr std::size_t kStarsPerCentre = 24;
constexpr double kFreshShare = 0.2;
// Gains are scaled by a random factor from 1 to 1 plus this, so that a centre's stars differ.
constexpr double kJitter = 0.5;
// A row has an entry for each pair of leaves, unless those pairs are fixed. So the limit on the
// leaves of a star starts low, and grows with each round.
constexpr double kFirstLeaves = 12;
constexpr double kLeafGrowth = 1.1;
constexpr std::size_t kMostLeaves = 64;
constexpr std::size_t kMostLeavesIfFixed = 512;
// Stars alone make most of their progress in this many rounds. After that, a few stars of each
// centre that are violated or nearly tight are grown, until S has this many vertices.
constexpr std::uint64_t kRoundsOfStars = 10;
constexpr std::size_t kMostCentres = 4;
constexpr double kNearlyTight = 0.3;
constexpr std::size_t kGrownPerCentre = 4;
constexpr double kStepsPerVisit = 0.5;

struct Closeness {
  float z;
  Vertex vertex;
};

// One thread's search.
class StarSearch {
 public:
  StarSearch(const Workspace& workspace, const CompressedRows<Closeness>& near,
             const SeparationRound& round)
      : workspace_(workspace),
        near_(near),
        round_(round),
        needs_stored_pairs_(workspace.support.unlisted() == Unlisted::none &&
                            workspace.table.size() < pair_count(workspace.table.nodes())),
        most_leaves_(workspace.support.unlisted() == Unlisted::fixed
                         ? kMostLeavesIfFixed
                         : std::min(grown(kFirstLeaves, kLeafGrowth, round.number), kMostLeaves)),
        gains_(workspace.table.nodes()),
        marks_(workspace.table.nodes()),
        covered_for_(workspace.table.nodes(), kNoVertex) {}

  void run(Vertex centre, CutBatch& cuts) {
    const std::span<const Closeness> around = near_[centre.index];
    starts_.clear();
    for (const auto& [z, v] : around) {
      if (z > kLeastGain) starts_.emplace_back(scramble(centre.index, v.index, round_.number), v);
    }
    if (starts_.size() < 2) return;
    std::ranges::sort(starts_);
    std::size_t tries = kStarsPerCentre;
    std::size_t grown = 0;
    for (const auto& [rank, start] : starts_) {
      if (covered_for_[start.index] == centre) continue;
      if (tries-- == 0) break;
      salt_ = rank;
      add_centre(centre);
      add_leaf(start);
      add_leaves();
      const bool violated = violation() > kLeastStarViolation && leaves_.size() > 1;
      if (violated) {
        emit(cuts);
        if (kFreshShare * static_cast<double>(leaves_.size()) <= cover_leaves(centre)) ++tries;
      }
      if (round_.number >= kRoundsOfStars && grown < kGrownPerCentre &&
          violation() > -kNearlyTight) {
        ++grown;
        grow(cuts);
      }
      clear();
    }
  }

  double take_work() { return static_cast<double>(std::exchange(work_, 0)); }

 private:
  enum Mark : std::uint8_t { untouched, touched, candidate, taken };

  [[nodiscard]] double violation() const {
    return sum_ - static_cast<double>(std::min(centres_.size(), leaves_.size()));
  }

  // gains_[v] is z(v, S) - z(v, T): what v adds as a leaf, and minus what it adds as a centre.
  void take(Vertex u, float sign) {
    sum_ -= sign * gains_[u.index];
    if (marks_[u.index] == untouched) touched_.push_back(u);
    marks_[u.index] = taken;
    for (const auto& [z, v] : near_[u.index]) {
      gains_[v.index] += sign * z;
      Mark& mark = marks_[v.index];
      if (mark == untouched) {
        mark = touched;
        touched_.push_back(v);
      }
      if (sign > 0 && mark == touched) {
        mark = candidate;
        candidates_.push_back(v);
      }
    }
    work_ += near_[u.index].size();
  }
  void add_centre(Vertex u) {
    take(u, 1);
    centres_.push_back(u);
  }
  void add_leaf(Vertex u) {
    take(u, -1);
    leaves_.push_back(u);
  }

  // Returns how many were not yet covered.
  double cover_leaves(Vertex centre) {
    double fresh = 0;
    for (const Vertex leaf : leaves_) {
      fresh += std::exchange(covered_for_[leaf.index], centre) != centre ? 1 : 0;
    }
    return fresh;
  }

  [[nodiscard]] bool may_join(Vertex v) const {
    const auto stored = [&](Vertex u) { return workspace_.table.find(u, v) != kNoPair; };
    return !needs_stored_pairs_ ||
           (std::ranges::all_of(centres_, stored) && std::ranges::all_of(leaves_, stored));
  }

  // Gains only fall as leaves join, so a candidate without any is dropped until S grows.
  void add_leaves() {
    while (leaves_.size() < most_leaves_) {
      work_ += candidates_.size();
      Vertex best = kNoVertex;
      double best_gain = 0;
      std::erase_if(candidates_, [&](Vertex v) {
        Mark& mark = marks_[v.index];
        if (mark == candidate && gains_[v.index] <= kLeastGain) mark = touched;
        if (mark != candidate) return true;
        const double gain = gains_[v.index] * (1 + kJitter * scrambled_share(v.index, salt_, 0));
        if (gain > best_gain) {
          best = v;
          best_gain = gain;
        }
        return false;
      });
      if (best == kNoVertex) return;
      if (may_join(best)) {
        add_leaf(best);
      } else {
        marks_[best.index] = taken;
      }
    }
  }

  // Adds to S the vertex whose z to T most exceeds its z to S, adds leaves again, and repeats.
  void grow(CutBatch& cuts) {
    while (centres_.size() < kMostCentres) {
      Vertex best = kNoVertex;
      float best_gain = 0;
      for (const Vertex v : touched_) {
        if (marks_[v.index] != taken && -gains_[v.index] > best_gain && may_join(v)) {
          best = v;
          best_gain = -gains_[v.index];
        }
      }
      work_ += touched_.size();
      if (best == kNoVertex) return;
      add_centre(best);
      add_leaves();
      if (leaves_.size() <= centres_.size() || violation() < -kNearlyTight) return;
      if (violation() > kLeastStarViolation) emit(cuts);
    }
  }

  void emit(CutBatch& cuts) {
    row_.clear();
    for (const Vertex u : centres_) row_.push_back(RowVertex::of(u, true));
    for (const Vertex u : leaves_) row_.push_back(RowVertex::of(u, false));
    cuts.partitions.add(row_);
    work_ += 4 * row_.size() * row_.size();
    const Unlisted unlisted = workspace_.support.unlisted();
    if (unlisted == Unlisted::fixed || unlisted == Unlisted::none) return;
    const PairTable& table = workspace_.table;
    PartitionInequality::for_terms(row_, [&](Vertex u, Vertex v, bool) {
      const PairId pair = table.find(u, v);
      if (pair == kNoPair) {
        cuts.pairs.push_back(workspace_.resting_pair(u, v));
      } else if (pair >= table.links()) {
        cuts.stored.push_back(pair);
      }
    });
  }

  void clear() {
    for (const Vertex v : touched_) {
      gains_[v.index] = 0;
      marks_[v.index] = untouched;
    }
    touched_.clear();
    candidates_.clear();
    centres_.clear();
    leaves_.clear();
    sum_ = 0;
  }

  const Workspace& workspace_;
  const CompressedRows<Closeness>& near_;
  const SeparationRound& round_;
  bool needs_stored_pairs_;
  std::size_t most_leaves_;

  std::vector<float> gains_;
  std::vector<Mark> marks_;
  std::vector<Vertex> covered_for_;  // By vertex: the last centre that has it as a leaf of a cut.
  std::vector<std::pair<std::uint32_t, Vertex>> starts_;
  std::vector<Vertex> touched_;
  std::vector<Vertex> candidates_;
  std::vector<Vertex> centres_;
  std::vector<Vertex> leaves_;
  std::vector<RowVertex> row_;
  double sum_ = 0;  // The left side of the inequality.
  std::uint32_t salt_ = 0;
  std::size_t work_ = 0;
};

class PartitionSeparator final : public Separator {
 public:
  explicit PartitionSeparator(const Workspace& workspace) : workspace_(workspace) {}

  std::optional<Separation> separate(const SeparationRound& round,
                                     ProgressMonitor& monitor) override {
    const PairTable& table = workspace_.table;
    const auto near = CompressedRows<Closeness>::grouped(table.nodes(), [&](const auto& add) {
      for (std::size_t pair = 0; pair < table.size(); ++pair) {
        if (table.centre[pair] >= 1) continue;
        const auto z = static_cast<float>(1 - table.centre[pair]);
        add(table.low(pair).index, Closeness{z, table.high(pair)});
        add(table.high(pair).index, Closeness{z, table.low(pair)});
      }
    });

    const std::size_t tasks = (table.nodes() + kCentresPerTask - 1) / kCentresPerTask;
    Separation found{Cuts(tasks)};
    parallel::PerThread<StarSearch> searches;
    LoopProgress progress(monitor, tasks);
    found.steps =
        kStepsPerVisit * parallel::sum(tasks, [&](std::size_t task) {
          if (!progress.start_task()) return 0.0;
          StarSearch& search = searches.local(workspace_, near, round);
          CutBatch cuts;
          const std::size_t end =
              std::min<std::size_t>((task + 1) * kCentresPerTask, table.nodes());
          for (Vertex centre = Vertex::at(task * kCentresPerTask); centre.index < end; ++centre) {
            search.run(centre, cuts);
          }
          found.cuts[task] = std::move(cuts);
          return search.take_work();
        });
    return monitor.stopped() ? std::nullopt : std::optional(std::move(found));
  }

 private:
  const Workspace& workspace_;
};

}  // namespace

std::unique_ptr<Separator> partition_separator(const Workspace& workspace) {
  return std::make_unique<PartitionSeparator>(workspace);
}

}  // namespace trifix
