#include "io/input/merge.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>
#include <tuple>

#include "io/input/text/strings.hpp"

namespace trifix::io {
namespace {

Node low(const Entry& entry) {
  return std::min(entry.u, entry.v);
}

Node high(const Entry& entry) {
  return std::max(entry.u, entry.v);
}

void drop_self_loops(Source& source, std::vector<Entry>& entries) {
  const auto loops = std::erase_if(entries, [](const Entry& entry) { return entry.u == entry.v; });
  if (loops > 0) source.note("dropped {}", counted(loops, "self-loop"));
}

void settle_missing(Source& source, const PairList& list, std::vector<Entry>& entries) {
  const auto is_missing = [](const Entry& entry) { return std::isnan(entry.weight); };
  const auto missing = static_cast<std::size_t>(std::ranges::count_if(entries, is_missing));
  if (missing == 0) return;
  const InputOptions& options = source.options;
  const bool for_graph = source.wanted == Wanted::graph;
  auto fill = fill_value(options);
  if (options.missing_weights.empty() && for_graph) {
    if (!options.unweighted || list.is_matrix) {
      const Entry& first = *std::ranges::find_if(entries, is_missing);
      source.fail(
          first.line,
          "the weight of {} and {} is empty or NaN ({} in all); give --missing-weights skip "
          "to leave such pairs out, or --missing-weights NUMBER to fill them in",
          shown(list.nodes[first.u]), shown(list.nodes[first.v]), missing);
    }
    fill = 1;
  }
  if (fill) {
    for (Entry& entry : entries) entry.weight = is_missing(entry) ? *fill : entry.weight;
    source.note("filled in {} with {}", counted(missing, "missing weight"), *fill);
  } else {
    std::erase_if(entries, is_missing);
    source.note("skipped {} without a weight", counted(missing, "pair"));
  }
}

[[noreturn]] void refuse_conflict(const Source& source, const PairList& list, const Entry& first,
                                  const Entry& other) {
  const bool halves = list.is_matrix && first.u != other.u;
  source.fail(other.line, "the pair {} and {} has conflicting weights: {}{}, and {}; give {}{}",
              shown(list.nodes[other.u]), shown(list.nodes[other.v]), first.weight,
              first.line == kNoLine ? "" : fmt::format(" on line {}", first.line), other.weight,
              halves ? "--symmetrize to average an asymmetric matrix, or " : "",
              "--duplicates sum|mean|max to merge them");
}

double merged_weight(const Source& source, const PairList& list, std::span<const Entry> repeats) {
  const InputOptions& options = source.options;
  const Entry& first = repeats.front();
  double sum = 0;
  double largest = first.weight;
  const Entry* conflict = nullptr;
  for (const Entry& entry : repeats) {
    sum += entry.weight;
    largest = std::max(largest, entry.weight);
    if (conflict == nullptr && !nearly_equal(entry.weight, first.weight)) conflict = &entry;
  }
  if (options.duplicates == Duplicates::max) return largest;
  if (options.duplicates != Duplicates::sum && conflict == nullptr) return first.weight;
  if (!std::isfinite(sum)) source.fail(first.line, "this pair's weights overflow; scale them down");
  if (options.duplicates == Duplicates::sum) return sum;
  const bool halves = repeats.size() == 2 && repeats[0].u != repeats[1].u;
  if (options.duplicates == Duplicates::mean || (options.symmetrize && halves)) {
    return sum / static_cast<double>(repeats.size());
  }
  if (options.unweighted && source.wanted == Wanted::graph) return 1;
  refuse_conflict(source, list, first, *conflict);
}

struct Repeats {
  std::uint64_t reversed = 0;  ///< Pairs listed in both directions.
  std::uint64_t repeated = 0;  ///< Further entries.
  Line line = kNoLine;         ///< Of one of those.

  void count(std::span<const Entry> entries) {
    const auto is_reverse = [&](const Entry& entry) { return entry.u != entries[0].u; };
    const std::size_t directions = std::ranges::any_of(entries, is_reverse) ? 2 : 1;
    reversed += directions - 1;
    repeated += entries.size() - directions;
    if (entries.size() > directions && line == kNoLine) line = entries.back().line;
  }
};

void note_repeats(Source& source, const PairList& list, const Repeats& repeats, std::size_t pairs) {
  if (repeats.reversed == pairs && pairs > 0) {
    source.note("merged the two directions of {}", counted(pairs, "pair"));
  } else if (repeats.reversed > 0) {
    source.note("merged the two directions of {}; kept {} listed in one direction",
                counted(repeats.reversed, "pair"), pairs - repeats.reversed);
  }
  if (repeats.repeated == 0) return;
  const std::string merged = "merged " + counted(repeats.repeated, "repeated row");
  if (list.has_weights && source.options.duplicates == Duplicates::refuse) {
    source.warn(repeats.line, "{}, counting each weight once; --duplicates sum adds them", merged);
  } else {
    source.note("{}", merged);
  }
}

}  // namespace

std::optional<double> fill_value(const InputOptions& options) {
  std::string_view text = options.missing_weights;
  if (text.starts_with('+')) text.remove_prefix(1);
  const auto value = parse_whole<double>(text);
  return value && std::isfinite(*value) ? value : std::nullopt;
}

bool nearly_equal(double a, double b) {
  return std::abs(a - b) <= 1e-12 * std::max(std::abs(a), std::abs(b));
}

void refuse_negative(const Source& source, const NodeNames& nodes, const Entry& entry) {
  source.fail(
      entry.line, "{} and {} have the negative {}, which this problem does not allow; {}",
      shown(nodes[entry.u]), shown(nodes[entry.v]),
      fmt::format("{} {}", source.wanted == Wanted::graph ? "weight" : "value", entry.weight),
      source.wanted == Wanted::graph
          ? "remove it, give --unweighted, or use cluster or max-cut, which take signs"
          : "correct it");
}

void sort_by_pair(std::vector<Entry>& entries, Node nodes) {
  const auto before = [](const Entry& a, const Entry& b) {
    return std::tuple(low(a), high(a), a.line, a.u) < std::tuple(low(b), high(b), b.line, b.u);
  };
  if (std::is_sorted(entries.begin(), entries.end(), before)) return;
  std::vector<std::size_t> next(std::size_t{nodes} + 1);
  for (const Entry& entry : entries) ++next[low(entry) + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  std::vector<Entry> sorted(entries.size());
  for (const Entry& entry : entries) sorted[next[low(entry)]++] = entry;
  for (Node node = 0; node < nodes; ++node) {
    std::sort(sorted.data() + (node == 0 ? 0 : next[node - 1]), sorted.data() + next[node], before);
  }
  entries = std::move(sorted);
}

std::vector<Edge> merge_pairs(Source& source, const PairList& list, std::vector<Entry> entries) {
  drop_self_loops(source, entries);
  settle_missing(source, list, entries);
  const bool ignore_signs = source.options.unweighted && source.wanted == Wanted::graph;
  if (!source.options.allow_negative && !ignore_signs) {
    const auto found = std::ranges::find_if(entries, [](auto& entry) { return entry.weight < 0; });
    if (found != entries.end()) refuse_negative(source, list.nodes, *found);
  }
  sort_by_pair(entries, list.nodes.count);

  std::vector<Edge> edges;
  edges.reserve(entries.size());
  Repeats repeats;
  for (std::span<const Entry> rest = entries; !rest.empty();) {
    Edge edge{low(rest[0]), high(rest[0]), rest[0].weight};
    std::size_t size = 1;
    while (size < rest.size() && low(rest[size]) == edge.u && high(rest[size]) == edge.v) ++size;
    if (size > 1) {
      edge.weight = merged_weight(source, list, rest.first(size));
      repeats.count(rest.first(size));
    }
    edges.push_back(edge);
    rest = rest.subspan(size);
  }
  note_repeats(source, list, repeats, edges.size());
  return edges;
}

}  // namespace trifix::io
