#include "core/separation/cut_selector.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "core/data/hash.hpp"

namespace trifix {
namespace {

// A source may add this many cuts, plus its load, plus a share of the pairs that earlier cuts have
// given a variable. So the active set grows geometrically at the sources that need many cuts.
constexpr std::size_t kLeastCuts = 4;
constexpr double kCutsPerTouchedPair = 0.4;
// At most this many neighbours are tried for each third vertex, so that choosing the cuts costs no
// more than the search.
constexpr std::size_t kTriesPerApex = 32;

// Moves the `count` least of some distinct keys to the front. This is quickselect with Lomuto's
// partition, which needs no branch; std::nth_element spends most of its time on wrong guesses.
void select_least(std::span<std::uint64_t> keys, std::size_t count) {
  while (count > 0 && count < keys.size()) {
    std::swap(keys[scramble(keys.size(), count, 0) % keys.size()], keys.back());
    const std::uint64_t pivot = keys.back();
    std::size_t below = 0;
    for (std::uint64_t& key : keys) {
      const std::uint64_t own = std::exchange(key, keys[below]);
      keys[below] = own;
      below += own <= pivot ? 1 : 0;
    }
    if (below > count) {
      keys = keys.first(below - 1);
    } else {
      keys = keys.subspan(below);
      count -= below;
    }
  }
}

}  // namespace

CutSelector::CutSelector(const Workspace& workspace, const SourceBatch& batch,
                         const SeparationRound& round, bool follows_tree)
    : workspace_(workspace),
      graph_(workspace.links()),
      batch_(batch),
      round_(round),
      follows_tree_(follows_tree),
      sparse_(workspace.support.unlisted() != Unlisted::none),
      links_(workspace.table.links()),
      stored_(sparse_ ? graph_.nodes() : 0),
      traced_for_(graph_.nodes(), kNoVertex) {}

void CutSelector::start(Vertex source) {
  source_ = source;
  touched_pairs_ = 0;
  targets_.clear();
}

// Keeps the most violated targets.
void CutSelector::apply_cut_limit() {
  const double load = workspace_.support.load(workspace_.table.tiling().to_user(source_));
  const std::size_t limit =
      kLeastCuts +
      static_cast<std::size_t>(load + kCutsPerTouchedPair * static_cast<double>(touched_pairs_));
  if (targets_.size() <= limit) return;
  const double unit = 1 / workspace_.traits.distance_scale;
  ranks_.resize(targets_.size());
  for (std::size_t place = 0; place < targets_.size(); ++place) {
    const auto& [excess, apexes, v] = targets_[place];
    // The random factor breaks the many ties, which would otherwise favour the same few vertices.
    const double jitter = 1 + scrambled_share(source_.index, v.index, round_.number);
    const auto urgency = static_cast<float>(std::min(unit * excess * apexes * jitter, 1e30));
    ranks_[place] = std::uint64_t{~std::bit_cast<std::uint32_t>(urgency)} << 32 | place;
  }
  select_least(ranks_, limit);
  kept_.clear();
  for (const std::uint64_t rank : std::span(ranks_).first(limit)) {
    kept_.push_back(targets_[rank & UINT32_MAX]);
  }
  std::swap(targets_, kept_);
}

// The third vertices are random neighbours of v through which the path has half of the pair's
// violation, or else the parent of v in the tree of shortest paths.
void CutSelector::cut_target(const Target& target, CutBatch& cuts) {
  const Vertex v = target.vertex;
  const auto wanted = static_cast<std::size_t>(target.apexes);
  const double limit = batch_.distance(source_, v) + target.excess / 2;
  const std::size_t begin = graph_.begin(v);
  const std::size_t end = follows_tree_ ? begin : graph_.end_below(v, limit);
  std::size_t arc =
      begin + (((end - begin) * scramble(v.index, source_.index, round_.number)) >> 32);
  std::size_t taken = 0;
  for (std::size_t left = std::min(end - begin, kTriesPerApex * wanted); left > 0; --left) {
    const Vertex apex = graph_.targets()[arc];
    if (batch_.distance(source_, apex) + graph_.lengths()[arc] < limit && apex != source_) {
      cut_path(v, apex, cuts);
      if (++taken == wanted) return;
    }
    arc = arc + 1 < end ? arc + 1 : begin;
  }
  const Vertex parent = batch_.parent(source_, v);
  if (taken == 0 && parent != source_) cut_path(v, parent, cuts);
}

void CutSelector::cut_paths(CutBatch& cuts) {
  if (targets_.empty()) return;
  apply_cut_limit();
  for (const Target& target : targets_) cut_target(target, cuts);
}

// Paths from one source share their beginnings, and those are cut only once.
void CutSelector::cut_path(Vertex target, Vertex apex, CutBatch& cuts) {
  add_triangle(target, apex, cuts);
  for (Vertex v = apex; traced_for_[v.index] != source_ && batch_.parent(source_, v) != source_;
       v = batch_.parent(source_, v)) {
    traced_for_[v.index] = source_;
    add_triangle(v, batch_.parent(source_, v), cuts);
  }
}

// Only the long side may need a new variable. The short sides are links, or the long sides of other
// triangles on the path.
void CutSelector::add_triangle(Vertex v, Vertex apex, CutBatch& cuts) const {
  cuts.triangles.push_back({source_, v, apex});
  if (!sparse_) return;
  const PairId pair = v < source_ ? workspace_.table.find(source_, v) : stored_with(v);
  if (pair == kNoPair) {
    NewPair& added = cuts.pairs.emplace_back(workspace_.resting_pair(source_, v));
    if (added.weight == 0) added.centre = batch_.distance(source_, v);
  } else if (pair >= links_) {
    cuts.stored.push_back(pair);
  }
}

}  // namespace trifix
