#include "core/problems/footprint.hpp"

#include <algorithm>
#include <cmath>
#include <variant>

#include "core/problems/definition.hpp"
#include "core/problems/validation.hpp"

namespace trifix {
namespace {

// Bytes, with the second copy that a merge needs.
constexpr double kPerPair = 72;
constexpr double kPerLink = 32;
constexpr double kPerConstraint = 40;
constexpr double kPerDenseEntry = 16;
constexpr double kPerSavedPair = 32;
constexpr double kPerSavedConstraint = 24;
constexpr double kPerListedPair = 16;

constexpr double kPerListedDistance = 10;
constexpr double kPerEdgeOfFlow = 150;
constexpr double kPerSavedEdgeOfFlow = 150;
// The problem, its weights and the searches for labels.
constexpr double kPerEdgeOfSearch = 220;
constexpr double kPerSavedEdge = 20;

constexpr double kSearchSecondsPerEdge = 5e-6;
constexpr double kFlowSecondsPerPair = 4e-8;
constexpr double kCyclicSecondsPerTriplet = 5e-8;  // For 200 passes.
constexpr double kProofTimesLp = 4;
constexpr double kSpeedupPower = 0.85;

Footprint footprint_of_labels(Footprint size, const Sizes& sizes) {
  size.heap = kPerEdgeOfSearch * sizes.listed;
  size.run_file = kPerSavedEdge * sizes.listed;
  size.seconds = kSearchSecondsPerEdge * sizes.listed;
  return size;
}

Footprint footprint_of_flow(const Footprint& empty, const Sizes& sizes) {
  Footprint size = footprint_of_labels(empty, sizes);
  size.least_storage = size.storage = kPerEdgeOfFlow * sizes.links;
  size.run_file += kPerSavedEdgeOfFlow * sizes.links;
  size.seconds += kFlowSecondsPerPair * sizes.flow_pairs;
  return size;
}

Footprint footprint_of_rows(Footprint size, const Sizes& sizes, const Options& options) {
  const bool is_cyclic = options.method == Method::cyclic;
  const double dense = is_cyclic ? kPerDenseEntry * size.pairs : 0;
  size.least_storage = dense + kPerPair / 2 * sizes.least_pairs;
  size.storage =
      dense + kPerPair * sizes.pairs + kPerLink * sizes.links + kPerConstraint * sizes.constraints;
  size.heap =
      kPerListedPair * (sizes.listed + sizes.pairs) + kPerSavedConstraint / 2 * sizes.constraints;
  size.distances = options.no_distances ? 0 : kPerListedDistance * sizes.near_pairs;
  size.run_file =
      kPerSavedPair * sizes.pairs + kPerSavedConstraint * sizes.constraints + size.distances;
  const double triplets = size.constraints / sizes.per_triplet;
  size.seconds = sizes.seconds + (is_cyclic ? kCyclicSecondsPerTriplet * triplets : 0);
  return size;
}

}  // namespace

Footprints estimate_footprints(const Problem& problem, const Options& options) {
  const Sizes sizes = std::visit(
      [&]<typename Kind>(const Kind& own) { return Definition<Kind>::sizes(own, options); },
      problem);
  const Node nodes = node_count(problem);
  const auto pairs = static_cast<double>(pair_count(nodes));
  const double triplets = pairs * std::max(0.0, nodes - 2.0) / 3;
  const Footprint empty{
      .nodes = nodes, .pairs = pairs, .constraints = sizes.per_triplet * triplets};
  const Footprint flow = footprint_of_flow(empty, sizes);
  Footprints all{options.method == Method::flow ? flow : footprint_of_rows(empty, sizes, options),
                 flow, footprint_of_labels(empty, sizes)};
  for (Footprint* const size : {&all.as_given, &all.with_flow, &all.of_labels}) {
    if (options.prove) size->seconds *= kProofTimesLp;
    size->seconds /= std::pow(std::max(options.threads, 1), kSpeedupPower);
  }
  return all;
}

}  // namespace trifix
