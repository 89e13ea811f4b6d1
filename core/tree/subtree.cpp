#include "core/tree/subtree.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "core/data/assert.hpp"
#include "core/data/hash.hpp"
#include "core/data/state_arrays.hpp"
#include "core/data/state_views.hpp"

namespace trifix {
namespace {

// Setting a node up and aside costs about two rounds, so it has this many in a row. But a stop
// loses those, so a large node has only as many as fit into some seconds.
constexpr int kRoundsInARow = 10;
constexpr int kLeastRoundsInARow = 3;
constexpr double kMostStepsInARow = 5e8;

// A node goes on while this many times the gain of its last two rounds would close it, or would
// match a branching. What the root gains serves a whole tree, so it may be slower where that is
// large.
constexpr double kPatience = 5;
constexpr double kMostPatienceOfRoot = 24;
constexpr std::uint32_t kLeastRounds = 5;
constexpr std::uint32_t kLeastRoundsOfRoot = 30;
// A child goes on for as long as a root, if it is still this far below its parent.
constexpr double kShareOfLevelToRegain = 0.25;
// A bound that tends to the very threshold never passes it, so a node aims this far beyond.
constexpr double kShareOfUnitBeyond = 0.02;

// For the sake of a short proof, a node may lose this share of its distance to the threshold. One
// that is beyond it first tries a proof that may lose all of that.
constexpr double kShareToLose = 0.01;

// What a node remembers while it is set aside.
struct Pace {
  std::uint32_t rounds = 0;
  double best = -kInfinity;      // The best estimate so far,
  double previous = -kInfinity;  // a round ago,
  double earlier = -kInfinity;   // and two rounds ago.
  double parent = -kInfinity;    // The bound at which its parent branched.
};

Words pack_start(const Pace& pace, const std::function<void(StateWriter&)>& save) {
  PackedWriter writer;
  write_scalar(writer, "rounds", pace.rounds);
  writer.write("pace",
               std::array{pace.best, pace.previous, pace.earlier, pace.parent, save ? 1.0 : 0.0});
  PrefixedWriter own(writer, "relaxation/");
  if (save) save(own);
  return std::move(writer.words);
}

class SubtreeSolver {
 public:
  SubtreeSolver(const TreeMethod& method, SubtreeTask task, Storage& storage,
                ProgressMonitor& monitor)
      : method_(method),
        model_(method.model),
        cutoff_(task.cutoff),
        budget_(task.steps),
        storage_(storage),
        monitor_(monitor),
        result_{{{.leaf = std::move(task.leaf)}}},
        paths_{{std::move(task.fixed), task.key}} {}

  std::optional<Subtree> solve() && {
    do {
      const std::optional<std::size_t> next = worst_open();
      if (!next) break;
      if (!work_on(*next)) return {};
    } while (result_.counts.steps + least_steps_ < budget_);
    return std::move(result_);
  }

 private:
  struct Path {
    std::vector<FixedPair> fixed;
    std::uint64_t key;
  };

  std::optional<std::size_t> worst_open() {
    std::optional<std::size_t> worst;
    for (std::size_t index = 0; index < result_.entries.size(); ++index) {
      Leaf& leaf = result_.entries[index].leaf;
      if (cutoff_.closes(leaf.proven.bound)) leaf.start = {};
      if (leaf.start.empty()) continue;
      if (!worst || leaf.proven.bound < result_.entries[*worst].leaf.proven.bound) worst = index;
    }
    return worst;
  }

  [[nodiscard]] bool is_too_slow(const Pace& pace, const NodeRelaxation& node, const Leaf& leaf,
                                 bool is_root) const {
    if (pace.rounds < (is_root ? kLeastRoundsOfRoot : kLeastRounds)) return false;
    // An estimate that would close the node has been tried, and has fallen short as a proof.
    const double reached = cutoff_.closes(pace.best) ? leaf.proven.bound : pace.best;
    const double gap =
        std::max(cutoff_.threshold() - reached, 0.0) + kShareOfUnitBeyond * cutoff_.unit();
    const double level = node.gain_of_branching();
    if (pace.best < pace.parent - kShareOfLevelToRegain * level && pace.rounds < kLeastRoundsOfRoot)
      return false;
    const double patience =
        is_root ? std::clamp(kPatience * gap / level, kPatience, kMostPatienceOfRoot) : kPatience;
    return !(patience * (pace.best - pace.earlier) > std::min(gap, level));
  }

  [[nodiscard]] bool is_turn_over(int rounds, double steps) const {
    if (steps >= kMostStepsInARow) return rounds >= kLeastRoundsInARow;
    return rounds >= kRoundsInARow && result_.counts.steps + steps >= budget_;
  }

  void prove(NodeRelaxation& node, Leaf& leaf) const {
    const double margin = node.estimate() - cutoff_.threshold();
    const auto try_with = [&](double loss) {
      ProvenBound own = node.prove(loss);
      if (own.bound > leaf.proven.bound) leaf.proven = std::move(own);
    };
    if (!(node.estimate() > leaf.proven.bound)) return;
    if (margin > 0) try_with(margin);
    if (!cutoff_.closes(leaf.proven.bound)) try_with(kShareToLose * std::abs(margin));
  }

  void look_for_labels(const NodeRelaxation& node, std::uint64_t seed) {
    const LabelSearch& search = *model_.search;
    Labels labels = search.round([&](Node u, Node v) { return node.distance(u, v); }, seed);
    labels = search.improve(labels, {}, {seed, 0.1 * search.least_steps()});
    result_.counts.steps += 0.5 * search.least_steps();
    const double score = model_.scoring->score(labels);
    const Cutoff own(standing_of(model_, score, score));
    if (!(own.value() < cutoff_.value())) return;
    cutoff_ = own;
    result_.labels = std::move(labels);
    result_.value = own.value();
  }

  void branch(std::size_t index, NodePair pair, NodeRelaxation& node) {
    Leaf leaf = std::exchange(result_.entries[index].leaf, {});
    leaf.start = pack_start({.parent = leaf.proven.bound},
                            [&](StateWriter& writer) { node.save_start(writer); });
    result_.entries[index] = {pair, result_.entries.size()};
    for (const std::size_t child : {0, 1}) {
      Path path{paths_[index].fixed, key_of_child(paths_[index].key, child)};
      path.fixed.push_back({pair.u, pair.v, child == 0 ? Relation::together : Relation::apart});
      paths_.push_back(std::move(path));
      result_.entries.push_back({.leaf = leaf});
    }
  }

  void count_solved(const Path& path, const Pace& pace, double bound) {
    ++result_.counts.nodes;
    if (path.fixed.empty() || std::isinf(pace.parent)) return;
    const std::size_t child = path.fixed.back().relation == Relation::together ? 0 : 1;
    ++result_.counts.children.at(child);
    result_.counts.gains.at(child) += std::min(bound, cutoff_.value()) - pace.parent;
  }

  bool work_on(std::size_t index) {
    const Path path = paths_[index];
    Leaf& leaf = result_.entries[index].leaf;
    const std::optional<Domain> domain =
        Domain::of(model_.support->nodes(), model_.polytope, path.fixed);
    require_state(domain.has_value(), "tree");
    const PackedReader saved(leaf.start);
    const std::vector<double> figures = read_reals(saved, "pace", 5);
    Pace pace{read_count(saved, "rounds"), figures[0], figures[1], figures[2], figures[3]};
    const PrefixedReader start(saved, "relaxation/");
    const std::uint64_t seed = scramble64(path.key, pace.rounds, 0);
    const std::unique_ptr<NodeRelaxation> node = method_.relaxation(
        {*domain, figures[4] != 0 ? &start : nullptr, cutoff_.value(), seed, storage_});

    bool ends = false;
    for (int rounds = 0; !ends; ++rounds) {
      if (is_turn_over(rounds, node->steps())) break;
      if (!node->advance(monitor_)) return false;
      ++pace.rounds;
      pace.earlier = std::exchange(pace.previous, pace.best);
      pace.best = std::fmax(pace.best, node->estimate());
      if (cutoff_.closes(node->estimate())) prove(*node, leaf);
      ends =
          cutoff_.closes(leaf.proven.bound) || is_too_slow(pace, *node, leaf, path.fixed.empty());
    }
    if (!cutoff_.closes(leaf.proven.bound)) {
      if (!cutoff_.closes(node->estimate())) prove(*node, leaf);
      look_for_labels(*node, seed);
    }
    const bool is_closed = cutoff_.closes(leaf.proven.bound);
    if (ends || is_closed) count_solved(path, pace, leaf.proven.bound);
    if (!ends && !is_closed) {
      leaf.start = pack_start(pace, [&](StateWriter& writer) { node->save_start(writer); });
    } else if (const auto pair = is_closed ? std::nullopt : node->branching_pair()) {
      branch(index, *pair, *node);
    } else {
      leaf.start =
          {};  // If it is not closed, rounding errors alone keep its bound from the labels.
    }
    result_.counts.steps += node->steps();
    least_steps_ = node->steps() / 2;
    return true;
  }

  const TreeMethod& method_;
  const Model& model_;
  Cutoff cutoff_;
  double budget_;
  double least_steps_ = 0;  // That another node is expected to take.
  Storage& storage_;
  ProgressMonitor& monitor_;
  Subtree result_;
  std::vector<Path> paths_;  // Of each entry.
};

}  // namespace

bool Cutoff::closes(double bound) const {
  LabelStanding standing = labels_;
  standing.bound = sense() * bound;
  return bound >= value() || standing.proven();
}

double Cutoff::threshold() const {
  if (labels_.unit > 0) return value() - std::max(labels_.unit - labels_.error, 0.0);
  return value() - kOptimalGap * std::max(std::abs(value()), labels_.gap_floor);
}

Words start_of_root(const std::function<void(StateWriter&)>& save) {
  return pack_start({.rounds = save ? kLeastRoundsOfRoot - kLeastRounds : 0}, save);
}

std::uint64_t key_of_child(std::uint64_t key, std::size_t child) {
  return scramble64(key, child, 1);
}

void TreeCounts::operator+=(const TreeCounts& other) {
  nodes += other.nodes;
  steps += other.steps;
  for (const std::size_t child : {0, 1}) {
    children.at(child) += other.children.at(child);
    gains.at(child) += other.gains.at(child);
  }
}

std::optional<Subtree> solve_subtree(const TreeMethod& method, SubtreeTask task, Storage& storage,
                                     ProgressMonitor& monitor) {
  return SubtreeSolver(method, std::move(task), storage, monitor).solve();
}

}  // namespace trifix
