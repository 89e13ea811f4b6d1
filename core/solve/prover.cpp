#include "core/solve/prover.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/data/hash.hpp"
#include "core/data/state_arrays.hpp"
#include "core/semidefinite/dense_node.hpp"
#include "core/solve/termination.hpp"
#include "core/tree/linear_node.hpp"

namespace trifix {
namespace {

// Tightening ends when a series of passes has closed less than 2% of its gap. After `kIdlePasses`
// of such a series, the search for labels gets as much work as the passes.
constexpr StallWatch::Patience kProofPatience{.progress = 0.02, .least = 20, .share = 0.5};
constexpr double kIdlePasses = 3;

// The way that is behind gets this share of the other's work if their gaps are equal, or while it
// is on trial. The share falls with the cube of their ratio, but never below the least.
// A root whose gap still falls gets more than that, as it may yet overtake.
constexpr double kShareOfRival = 0.5;
constexpr double kLeastShareOfRival = 0.03;
constexpr double kLeastShareOfRoot = 0.15;

// Unless the run is exact, the trees have about half a minute of one core. A tree ends sooner if,
// after a few nodes, it is likely to need many times as much.
constexpr double kBudgetOfTrees = 3e9;
constexpr double kHopelessBudgets = 8;
constexpr double kNodesBeforeGivingUp = 7;
// Without the block, a branching gains less than a typical weight. So there a gap of this many
// weights is not even tried.
constexpr double kHopelessWeights = 50;

constexpr std::array kPrefixesOfTrees{"linear_tree/", "dense_tree/"};

}  // namespace

Prover::Prover(const Model& model, const Options& options, Incumbent* labels, LpStage& lp,
               Storage& storage)
    : model_(model),
      options_(options),
      labels_(labels),
      lp_(lp),
      storage_(storage),
      watch_(kProofPatience) {}

std::uint64_t Prover::passes() const {
  return tree_rounds_ + (tightened_ ? tightened_->passes() : 0);
}

double Prover::steps() const {
  return steps_of(linear) + steps_of(dense) + (tightened_ ? tightened_->steps() : 0);
}

double Prover::steps_of(Way way) const {
  return trees_.at(way) ? trees_.at(way)->counts().steps : 0;
}

bool Prover::in_pass() const {
  return (tightened_ && tightened_->in_pass()) ||
         std::ranges::any_of(trees_, [](const auto& tree) { return tree && tree->in_round(); });
}

bool Prover::is_stuck() const {
  return watch_.looks_without_progress() >= kIdlePasses && !has_branched(linear) &&
         !has_branched(dense);
}

Cutoff Prover::cutoff() const {
  return Cutoff(standing_of(model_, labels_->own().score, kUnknown));
}

double Prover::root_bound() {
  const double plain = sense() * lp_.bound();
  return tightened_ ? std::max(plain, sense() * tightened_->best().bound.value) : plain;
}

double Prover::bound_of(Way way) {
  const double own = trees_.at(way) ? trees_.at(way)->bound() : -kInfinity;
  return way == linear ? std::max(own, root_bound()) : own;
}

double Prover::bound() {
  return sense() * std::max(bound_of(linear), bound_of(dense));
}

const Tree* Prover::leading_tree() const {
  const auto& [first, second] = trees_;
  return !first || (second && second->bound() > first->bound()) ? second.get() : first.get();
}

TreeFigures Prover::tree_figures() {
  TreeFigures figures;
  for (const auto& tree : trees_) {
    if (tree)
      figures += {.nodes = tree->counts().nodes, .words = static_cast<double>(tree->words())};
  }
  const Tree* const leader = leading_tree();
  if (leader == nullptr) return figures;
  const Cutoff best(standing_of(model_, labels_->best().score, kUnknown));
  if (best.closes(sense() * bound())) return figures;
  figures.open_nodes = static_cast<double>(leader->open_nodes(best));
  figures.nodes_left = leader->nodes_left(best);
  return figures;
}

bool Prover::may_branch() const {
  return model_.can_branch && options_.method != Method::flow && labels_->constructed() &&
         lp_.relaxation() != nullptr && !lp_.is_flow_pass_next();
}

bool Prover::is_within_budget(Way way) {
  if (steps_of(linear) + steps_of(dense) >= kBudgetOfTrees) return false;
  if (!trees_.at(way)) {
    const double weight = model_.objective->traits().cost_scale;
    return way == dense || cutoff().value() - root_bound() <
                               kHopelessWeights * weight * TreeTerms(model_, weight).slope();
  }
  const TreeCounts& counts = trees_.at(way)->counts();
  const double needed = trees_.at(way)->nodes_left(cutoff()) * counts.steps / counts.nodes;
  return !(needed > kHopelessBudgets * kBudgetOfTrees && counts.nodes >= kNodesBeforeGivingUp);
}

bool Prover::is_tightening_fast() {
  if (recent_bounds_.size() <= kPassesToHalve) return false;
  const double value = cutoff().value();
  return !watch_.stalled() && value - recent_bounds_.back() <= (value - recent_bounds_.front()) / 2;
}

bool Prover::is_root_rising(Way way) const {
  return way == dense ? !has_branched(dense) : watch_.looks_without_progress() < kIdlePasses;
}

double Prover::share_of_rival(Way rival, double steps_of_trial) {
  if (rival == dense && steps_of(dense) < steps_of_trial) return kShareOfRival;
  const double value = cutoff().value();
  const double ratio =
      std::fmin((value - bound_of(rival == dense ? linear : dense)) / (value - bound_of(rival)), 1);
  return std::fmax(kShareOfRival * ratio * ratio * ratio,
                   is_root_rising(rival) ? kLeastShareOfRoot : kLeastShareOfRival);
}

std::optional<Prover::Way> Prover::next_way(bool exact) {
  if (lp_.in_pass() || (tightened_ && tightened_->in_pass())) return linear;
  if (!may_branch()) return watch_.stalled() ? std::nullopt : std::optional(linear);
  for (const Way way : {linear, dense}) {
    if (trees_.at(way) && trees_.at(way)->in_round()) return way;
  }
  const auto is_exhausted = [&](const auto& tree) {
    return tree && tree->open_nodes(cutoff()) == 0;
  };
  if (std::ranges::any_of(trees_, is_exhausted)) return {};
  const auto can_go_on = [&](Way way) {
    return exact || (way == linear && !watch_.stalled()) || is_within_budget(way);
  };
  const std::optional<double> trial = steps_to_try_dense(model_);
  if (!trial) return can_go_on(linear) ? std::optional(linear) : std::nullopt;

  const std::array work{lp_.steps() + steps() - steps_of(dense), std::max(steps_of(dense), *trial)};
  const Way leader = bound_of(dense) > bound_of(linear) && !is_tightening_fast() ? dense : linear;
  const Way rival = leader == dense ? linear : dense;
  if (can_go_on(leader)) {
    const bool is_behind = work.at(rival) <= share_of_rival(rival, *trial) * work.at(leader);
    return is_behind && can_go_on(rival) ? rival : leader;
  }
  // The budget has ended the leader. The other goes on only if it may yet overtake.
  return is_root_rising(rival) && can_go_on(rival) ? std::optional(rival) : std::nullopt;
}

bool Prover::stalled(bool exact) {
  return !next_way(exact);
}

TreeMethod Prover::method_of(Way way) const {
  return {model_, way == dense ? dense_node_factory(model_) : linear_node_factory(model_)};
}

Leaf Prover::linear_root() {
  Relaxation& root = tightened_ ? *tightened_ : *lp_.relaxation();
  return {proven_bound_of(root),
          start_of_root([&](StateWriter& writer) { save_linear_start(root, writer); })};
}

void Prover::make_tightened() {
  tightened_ = std::make_unique<Relaxation>(RelaxationSetup{model_, model_.tightener}, storage_);
}

// Where a model has no rows beyond those of its LP, this solves the LP more finely.
bool Prover::tighten(double known, ProgressMonitor& monitor) {
  if (!model_.tightener || lp_.is_flow_pass_next()) return lp_.advance(known, monitor);
  if (!tightened_) {
    if (!lp_.reach_relaxation(monitor)) return false;
    // The new rows need the step and the budgets of a first pass.
    WarmStart start = lp_.relaxation()->solution();
    make_tightened();
    tightened_->warm_start({std::move(start.point), std::move(start.multipliers)});
  }
  return tightened_->advance(monitor);
}

bool Prover::advance(double known, ProgressMonitor& monitor) {
  const Way way = next_way(options_.exact).value_or(linear);
  if (way == linear && !(may_branch() && watch_.stalled())) {
    if (!tighten(known, monitor)) return false;
    watch_.observe(root_bound(), sense() * labels_->own().score);
    if (recent_bounds_.size() > kPassesToHalve) recent_bounds_.erase(recent_bounds_.begin());
    recent_bounds_.push_back(root_bound());
    return true;
  }
  std::unique_ptr<Tree>& tree = trees_.at(way);
  if (!tree) {
    const Leaf root = way == linear
                          ? linear_root()
                          : Leaf{{sense() * model_.objective->report_bound(0)}, start_of_root()};
    tree =
        std::make_unique<Tree>(method_of(way), root, scramble64(options_.seed, way, 2), storage_);
  }
  if (!tree->advance(cutoff(), monitor)) return false;
  ++tree_rounds_;
  if (!tree->labels().empty()) labels_->adopt(tree->labels());
  return true;
}

void Prover::save(StateWriter& certificate, StateWriter& state) {
  watch_.save(state, "proof_watch");
  if (!recent_bounds_.empty()) state.write("recent_proof_bounds", recent_bounds_);
  if (tightened_) {
    PrefixedWriter own_certificate(certificate, "tightened/");
    PrefixedWriter own_state(state, "tightened/");
    tightened_->save(own_certificate, own_state);
  }
  if (leading_tree() != nullptr)
    write_scalar(state, "tree_rounds", static_cast<double>(tree_rounds_));
  // Only the better tree is part of the certificate.
  for (const Way way : {linear, dense}) {
    if (!trees_.at(way)) continue;
    PrefixedWriter documented(certificate, "tree/");
    PrefixedWriter own_state(state, kPrefixesOfTrees.at(way));
    trees_.at(way)->save(trees_.at(way).get() == leading_tree() ? documented : own_state,
                         own_state);
  }
}

void Prover::restore(const StateReader& certificate, const StateReader& state, bool exactly) {
  if (const PrefixedReader own(certificate, "tightened/"); own.has("dual_scale")) {
    require_state(model_.tightener && lp_.relaxation() != nullptr, "tightened");
    const PrefixedReader own_state(state, "tightened/");
    make_tightened();
    if (exactly) {
      tightened_->restore(own, own_state);
    } else {
      tightened_->warm_start(read_warm_start(own, own_state, *model_.support));
    }
  }
  if (!exactly) return;
  watch_.restore(state, "proof_watch");
  if (state.has("recent_proof_bounds")) recent_bounds_ = state.reals("recent_proof_bounds");
  if (state.has("tree_rounds")) tree_rounds_ = read_count(state, "tree_rounds");
  for (const Way way : {linear, dense}) {
    const PrefixedReader own_state(state, kPrefixesOfTrees.at(way));
    if (!own_state.has("figures")) continue;
    require_state(model_.can_branch && (way == linear || steps_to_try_dense(model_)), "tree");
    const PrefixedReader documented(certificate, "tree/");
    trees_.at(way) =
        std::make_unique<Tree>(method_of(way), own_state.has("0/pairs") ? own_state : documented,
                               own_state, scramble64(options_.seed, way, 2), storage_);
  }
}

}  // namespace trifix
