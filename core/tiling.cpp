#include "core/tiling.hpp"

#include <cmath>
#include <numeric>

#include "core/knob.hpp"

namespace trifix {
namespace {

// More tiles give more parallelism, but smaller tasks and a larger index of nodes by tiles.
double choose_tiles(double constraints, double nodes) {
  const double kConstraintsPerTask = KNOB(PERTASK, 400);
  constexpr double kMostTiles = 96;
  constexpr double kLargestIndex = 1e8;
  const double wanted = std::cbrt(6 * constraints / kConstraintsPerTask);
  return std::max(1.0, std::floor(std::min({wanted, kMostTiles, kLargestIndex / (nodes + 1)})));
}

}  // namespace

Tiling::Tiling(std::vector<Node> order, const std::vector<double>& load) : order_(std::move(order)), place_(load.size()), tile_(load.size()), first_{0} {
  const double total = std::accumulate(load.begin(), load.end(), 0.0);
  const double wanted = choose_tiles(total, static_cast<double>(load.size()));
  double before = 0;
  for (Node node = 0; node < nodes(); ++node) {
    const auto opened = static_cast<double>(first_.size());
    if (opened < wanted && before * wanted > total * opened) first_.push_back(node);
    tile_[node] = static_cast<std::uint8_t>(first_.size() - 1);
    place_[order_[node]] = node;
    before += load[order_[node]];
  }
  first_.push_back(nodes());
}

}  // namespace trifix
