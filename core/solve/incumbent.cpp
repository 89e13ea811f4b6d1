#include "core/solve/incumbent.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "core/data/assert.hpp"
#include "core/data/hash.hpp"
#include "core/data/state_arrays.hpp"
#include "trifix/error.hpp"

namespace trifix {
namespace {

// The search gets this share of the work of the passes, halved for each search in a row that has
// found nothing once the full work is spent.
constexpr double kShareOfWork = 0.2;
constexpr double kMostHalvings = 3;
// Long searches use their steps better, so the next search waits until its share of the work has
// reached this share of the steps of all earlier searches. Its length has a limit, as no checkpoint
// is written during a search.
constexpr double kShareOfEarlier = 0.5;
constexpr double kLongestSearch = 2e9;
// However small its share, a full search has room for a few annealings: this many of the shortest
// calls.
constexpr double kLeastCallsOfShare = 7;

}  // namespace

Labels checked_start(const Model& model, Labels start) {
  if (start.size() != model.support->nodes()) {
    throw InputError("the start has " + std::to_string(start.size()) + " labels for " +
                     std::to_string(model.support->nodes()) + " nodes");
  }
  renumber(start);
  if (const std::optional<LabelFault> fault = model.scoring->fault(start)) {
    std::string cause = fault->cause;
    for (const Node u : fault->nodes)
      cause.replace(cause.find("{}"), 2, "node " + std::to_string(u));
    throw InputError("the start is no solution: " + cause);
  }
  return start;
}

Incumbent::Incumbent(const Model& model, const Options& options, double share_of_search)
    : model_(model), options_(options), share_of_search_(share_of_search) {
  if (!options.start.empty()) reported_ = start_ = scored(checked_start(model, options.start));
}

ScoredLabels Incumbent::scored(Labels labels) const {
  std::vector<Node> sizes;
  std::uint64_t together = 0;
  for (const Node label : labels) {
    assert_that(label <= sizes.size(), "clusters are numbered in order of first appearance");
    if (label == sizes.size()) sizes.push_back(0);
    together += sizes[label]++;
  }
  assert_that(labels.size() == model_.support->nodes() && !model_.scoring->fault(labels),
              "the search finds feasible labels");
  const double score = model_.scoring->score(labels);
  return {std::move(labels), score, static_cast<Node>(sizes.size()), together};
}

bool Incumbent::beats(const ScoredLabels& a, const ScoredLabels& b) const {
  return is_better(a.score, b.score, model_.objective->traits().maximised);
}

void Incumbent::offer(Labels labels) {
  ScoredLabels offered = scored(std::move(labels));
  if (std::isnan(reported_.score) || beats(offered, reported_)) reported_ = std::move(offered);
}

void Incumbent::adopt(const Labels& labels) {
  ScoredLabels found = scored(checked(labels, "labels"));
  if (beats(found, own_)) own_ = std::move(found);
}

SearchLimits Incumbent::limits(double steps, double bound, ProgressMonitor& monitor) const {
  const double to_prove = standing_of(model_, bound, bound).score_to_prove();
  return {.seed = scramble64(options_.seed, static_cast<std::uint64_t>(searches_), 1),
          .steps = steps,
          .good_enough = model_.scoring->cost_of(to_prove),
          .stopped = [&monitor] { return !monitor.proceed(0); }};
}

bool Incumbent::construct(ProgressMonitor& monitor) {
  if (constructed()) return true;
  monitor.enter(0, 0);
  Labels labels = model_.search->construct(limits(0, model_.objective->report(0), monitor));
  if (monitor.stopped()) {
    offer(std::move(labels));
    return false;
  }
  own_ = scored(std::move(labels));
  if (beats(start_, own_)) own_ = start_;
  return true;
}

std::optional<ScoredLabels> Incumbent::search(const Guide& guide, double steps,
                                              ProgressMonitor& monitor) {
  monitor.enter(0, 0);
  const SearchLimits own_limits = limits(steps, guide.bound, monitor);
  std::vector<Labels> others;
  if (guide.length) others.push_back(model_.search->round(guide.length, own_limits.seed));
  if (searches_ == 0 && !start_.labels.empty()) others.push_back(start_.labels);
  Labels labels = model_.search->improve(own_.labels, others, own_limits);
  if (monitor.stopped()) {
    offer(std::move(labels));
    return {};
  }
  ScoredLabels found = scored(std::move(labels));
  return beats(own_, found) ? own_ : found;
}

bool Incumbent::is_final(double bound) const {
  return model_.search->is_exact() || standing_of(model_, own_.score, bound).proven();
}

double Incumbent::full_steps(const Guide& guide) const {
  const double usual = model_.search->full_steps();
  const double shared =
      std::max(share_of_search_ * usual, kLeastCallsOfShare * model_.search->least_steps());
  return options_.effort * (guide.bound_is_stuck ? usual : std::min(shared, usual));
}

void Incumbent::accept(ScoredLabels found, const Guide& guide, double steps) {
  own_ = std::move(found);
  paced_steps_ = guide.solver_steps;
  steps_ += steps;
  ++searches_;
}

bool Incumbent::keep_pace(const Guide& guide, ProgressMonitor& monitor) {
  const double share =
      guide.bound_is_stuck ? 1 : kShareOfWork / std::exp2(std::min(fruitless_, kMostHalvings));
  const double earned = options_.effort * share * (guide.solver_steps - paced_steps_);
  const double worthwhile =
      std::max(model_.search->least_steps(), std::min(kShareOfEarlier * steps_, kLongestSearch));
  if (!(earned > worthwhile) || is_final(guide.bound)) return true;
  const double steps = std::min(earned, 2 * worthwhile);
  std::optional<ScoredLabels> found = search(guide, steps, monitor);
  if (!found) return false;
  const bool beyond_full = steps_ >= full_steps(guide);
  fruitless_ = beats(*found, own_) || !beyond_full ? 0 : fruitless_ + 1;
  accept(std::move(*found), guide, steps);
  return true;
}

bool Incumbent::complete(const Guide& guide, bool in_run, ProgressMonitor& monitor) {
  if (!wants_full_search(guide.bound)) return true;
  const double steps = std::max(full_steps(guide) - steps_,
                                std::min(options_.effort, 1.0) * model_.search->least_steps());
  std::optional<ScoredLabels> found = search(guide, steps, monitor);
  if (!found) return false;
  if (!in_run) {
    offer(std::move(found->labels));
    return true;
  }
  accept(std::move(*found), guide, steps);
  completed_ = true;
  return true;
}

double Incumbent::value_as_metric(const ScoredLabels& labels) const {
  const bool fits = model_.may_omit_distances || options_.omits_distances() ||
                    labels.pairs_together <= kMostListedPairs;
  return fits ? labels.score : kUnknown;
}

double Incumbent::distance_apart(const ScoredLabels& labels) const {
  return model_.scoring->distance_apart(
      static_cast<double>(pair_count(model_.support->nodes()) - labels.pairs_together));
}

Distances Incumbent::as_metric(const ScoredLabels& labels) const {
  return metric_of_clusters(labels.labels, distance_apart(labels));
}

void Incumbent::save(StateWriter& writer) const {
  if (!constructed()) return;
  writer.write("labels", own_.labels);
  writer.write("label_search",
               std::array{searches_, steps_, paced_steps_, fruitless_, completed_ ? 1.0 : 0.0});
}

Labels Incumbent::checked(Labels labels, const char* name) const {
  renumber(labels);
  require_state(labels.size() == model_.support->nodes() && !model_.scoring->fault(labels), name);
  return labels;
}

void Incumbent::restore(const StateReader& reader) {
  if (!reader.has("labels")) return;
  own_ = scored(checked(reader.integers("labels"), "labels"));
  const std::vector<double> saved = read_duals(reader, "label_search", 5);
  require_state(saved[0] < 0x1p53, "label_search");
  searches_ = saved[0];
  steps_ = saved[1];
  paced_steps_ = saved[2];
  fruitless_ = saved[3];
  completed_ = saved[4] != 0;
}

}  // namespace trifix
