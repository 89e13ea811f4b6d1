#include "core/tree/tree.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <tuple>
#include <utility>

#include "core/data/state_arrays.hpp"

namespace trifix {
namespace {

// A round takes this share of the open nodes, within these limits. A proof needs all of them in any
// case, so a wide round costs only a later rise of the bound, and keeps many threads busy.
constexpr std::size_t kOpenNodesPerTask = 8;
constexpr std::size_t kLeastTasks = 256;
constexpr std::size_t kMostTasks = 4096;
// Tasks are short while the tree is small, so that threads soon have a node each.
constexpr double kLeastTaskSteps = 2e6;
constexpr double kMostTaskSteps = 2e7;
constexpr double kTaskShareOfWork = 1e-3;
// A round runs in waves, between which the run can be saved. A node takes about 25 times the room
// of its start while it is solved, so large ones have smaller waves. A node that is a wave by
// itself has all threads.
constexpr std::size_t kTasksPerThread = 16;
constexpr std::size_t kMostWordsOfWave = std::size_t{1} << 25;

// The rate at which subtrees grow with their gap, if the two children of each node gain this much
// (Le Bodic and Nemhauser 2017).
double growth_rate(double first_gain, double second_gain) {
  const double larger = std::max(first_gain, second_gain);
  const double smaller = std::max(std::min(first_gain, second_gain), 1e-3 * larger);
  double rate = 0;
  for (int step = 0; step < 32; ++step) {  // Newton's method, which rises to the root.
    const double first = std::exp(-rate * larger);
    const double second = std::exp(-rate * smaller);
    rate += (first + second - 1) / (larger * first + smaller * second);
  }
  return rate;
}

}  // namespace

Tree::Tree(TreeMethod method, const Leaf& root, std::uint64_t seed, Storage& storage)
    : method_(std::move(method)), storage_(storage), store_(seed, storage) {
  store_.set_leaf(TreeStore::kRoot, root);
  note_leaf(TreeStore::kRoot);
  update_bound();
}

Tree::Tree(TreeMethod method, const StateReader& certificate, const StateReader& state,
           std::uint64_t seed, Storage& storage)
    : method_(std::move(method)), storage_(storage), store_(seed, storage) {
  store_.restore(certificate, state, method_.model.support->nodes());
  for (TreeStore::Id id = 0; id < store_.size(); ++id) {
    if (store_[id].is_waiting) {
      waiting_.push_back(id);
    } else if (store_[id].is_leaf()) {
      note_leaf(id);
    }
  }
  std::ranges::sort(waiting_, [&](auto first, auto second) { return comes_before(second, first); });
  update_bound();
  const std::vector<double> saved = read_reals(state, "figures", 9);
  require_state(saved[0] >= 0 && saved[0] < 0x1p53, "figures");
  counts_ = {saved[0], saved[1], {saved[2], saved[3]}, {saved[4], saved[5]}};
  round_size_ = saved[6];
  task_steps_ = saved[7];
  value_of_labels_ = saved[8];
  labels_ = state.integers("labels");
}

void Tree::save(StateWriter& certificate, StateWriter& state) const {
  if (const Twins* const twins = method_.model.support->twins())
    certificate.write("twins", twins->first());
  store_.save(certificate, state);
  const auto& [nodes, steps, children, gains] = counts_;
  state.write("figures", std::array{nodes, steps, children[0], children[1], gains[0], gains[1],
                                    round_size_, task_steps_, value_of_labels_});
  state.write("labels", labels_);
}

// A node's number depends on when the run was resumed, so its key breaks ties.
bool Tree::comes_before(TreeStore::Id first, TreeStore::Id second) const {
  return std::tie(store_[first].bound, store_[first].key) <
         std::tie(store_[second].bound, store_[second].key);
}

void Tree::note_leaf(TreeStore::Id id) {
  if (store_.is_open(id)) {
    open_.push_back(id);
  } else {
    closed_bound_ = std::min(closed_bound_, store_[id].bound);
  }
}

void Tree::update_bound() {
  bound_ = closed_bound_;
  for (const auto* const ids : {&open_, &waiting_}) {
    for (const TreeStore::Id id : *ids) bound_ = std::min(bound_, store_[id].bound);
  }
}

std::size_t Tree::open_nodes(const Cutoff& cutoff) const {
  const auto is_open = [&](TreeStore::Id id) { return !cutoff.closes(store_[id].bound); };
  return static_cast<std::size_t>(std::ranges::count_if(open_, is_open) +
                                  std::ranges::count_if(waiting_, is_open));
}

double Tree::nodes_left(const Cutoff& cutoff) const {
  const auto& [nodes, steps, children, gains] = counts_;
  if (!(children[0] > 0 && children[1] > 0)) return kUnknown;
  if (!(gains[0] + gains[1] > 0)) return kInfinity;
  const double rate = growth_rate(gains[0] / children[0], gains[1] / children[1]);
  // Whole numbers add up alike in any order.
  constexpr double kMostOfNode = 1e9;
  std::uint64_t left = 0;
  for (const auto* const ids : {&open_, &waiting_}) {
    for (const TreeStore::Id id : *ids) {
      if (cutoff.closes(store_[id].bound)) continue;
      const double size = std::exp(rate * std::max(cutoff.threshold() - store_[id].bound, 0.0));
      left += static_cast<std::uint64_t>(std::fmin(size, kMostOfNode));
    }
  }
  return static_cast<double>(left);
}

void Tree::begin_round(const Cutoff& cutoff) {
  for (const TreeStore::Id id : std::exchange(open_, {})) {
    if (cutoff.closes(store_[id].bound)) store_.close(id);
    note_leaf(id);
  }
  std::ranges::sort(open_, [&](auto first, auto second) { return comes_before(second, first); });
  const std::size_t tasks =
      std::min(open_.size(), std::clamp(open_.size() / kOpenNodesPerTask, kLeastTasks, kMostTasks));
  waiting_.assign(open_.end() - static_cast<std::ptrdiff_t>(tasks), open_.end());
  open_.resize(open_.size() - tasks);
  for (const TreeStore::Id id : waiting_) store_.set_waiting(id);
  round_size_ = static_cast<double>(tasks);
  task_steps_ = std::clamp(kTaskShareOfWork * counts_.steps, kLeastTaskSteps, kMostTaskSteps);
  labels_.clear();
  value_of_labels_ = kInfinity;
}

std::size_t Tree::size_of_wave() const {
  const std::size_t most = std::min(waiting_.size(), kTasksPerThread * parallel::thread_count());
  std::size_t size = 0;
  for (std::size_t words = 0; size < most; ++size) {
    words += store_.start(waiting_[waiting_.size() - 1 - size]).size();
    if (size > 0 && words > kMostWordsOfWave) break;
  }
  return size;
}

void Tree::graft(TreeStore::Id id, Subtree& subtree, std::size_t entry) {
  std::vector<std::pair<TreeStore::Id, std::size_t>> pending{{id, entry}};
  while (!pending.empty()) {
    const auto [target, index] = pending.back();
    pending.pop_back();
    const Subtree::Entry& own = subtree.entries[index];
    if (own.first_child == 0) {
      store_.set_leaf(target, own.leaf);
      note_leaf(target);
      continue;
    }
    const TreeStore::Id first = store_.branch(target, own.branching);
    pending.insert(pending.end(), {{first, own.first_child}, {first + 1, own.first_child + 1}});
  }
}

bool Tree::run_wave(const Cutoff& cutoff, ProgressMonitor& monitor) {
  std::vector<std::optional<Subtree>> results(size_of_wave());
  const double done = round_size_ - static_cast<double>(waiting_.size());
  monitor.enter(done / round_size_, (done + static_cast<double>(results.size())) / round_size_);
  // Tasks start in the round's order, so that a stop loses only those that are under way.
  std::atomic<std::size_t> started = 0;
  parallel::for_each(results.size(), [&](std::size_t) {
    const std::size_t place = started++;
    const double share = static_cast<double>(place) / static_cast<double>(results.size());
    ProgressMonitor own([&](double) { return monitor.proceed(share); }, {});
    if (!own.proceed(0)) return;
    const TreeStore::Id id = waiting_[waiting_.size() - 1 - place];
    MemoryStorage own_storage;
    results[place] = solve_subtree(
        method_, {store_.fixed_pairs(id), store_[id].key, store_.leaf(id), cutoff, task_steps_},
        results.size() == 1 ? storage_ : own_storage, own);
  });
  for (std::optional<Subtree>& result : results) {
    if (!result) break;
    graft(waiting_.back(), *result, 0);
    waiting_.pop_back();
    counts_ += result->counts;
    if (result->value < value_of_labels_) {
      value_of_labels_ = result->value;
      labels_ = std::move(result->labels);
    }
    result.reset();
  }
  update_bound();
  return !monitor.stopped();
}

bool Tree::advance(const Cutoff& cutoff, ProgressMonitor& monitor) {
  if (!in_round()) begin_round(cutoff);
  while (in_round()) {
    const bool goes_on = run_wave(cutoff, monitor);
    if (in_round() && !(goes_on && monitor.proceed_from_safe_point(1))) return false;
  }
  return true;
}

}  // namespace trifix
