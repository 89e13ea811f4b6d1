#include "core/verify/multipliers.hpp"

#include <algorithm>
#include <cmath>
#include <string>

namespace trifix::verification {
namespace {

bool is_usable(double multiplier) {
  return multiplier >= 0 && std::isfinite(multiplier);
}

/// Each constraint reads x(a,b) + sign x(a,c) + sign x(b,c) <= limit.
struct Family {
  const char* nodes;
  const char* duals;
  double sign;
  double limit;
};

void read_family(const StateReader& state, const Family& family, Multipliers& all) {
  const std::vector<Node> nodes = state.integers(family.nodes);
  const std::vector<double> duals = state.reals(family.duals);
  if (nodes.size() != 3 * duals.size()) {
    ++all.faults;
    return;
  }
  const auto push = [&](Node u, Node v, double value) {
    all.forces[std::min(u, v)].push_back({std::max(u, v), value});
  };
  for (std::size_t row = 0; row < duals.size(); ++row) {
    const Node a = nodes[3 * row];
    const Node b = nodes[3 * row + 1];
    const Node c = nodes[3 * row + 2];
    const double y = duals[row];
    if (!is_usable(y) || std::max({a, b, c}) >= all.forces.size() || a == b || a == c || b == c) {
      ++all.faults;
    } else if (y > 0) {
      push(a, b, y);
      push(a, c, family.sign * y);
      push(b, c, family.sign * y);
      ++all.positive;
      all.sum += y;
      all.constant -= family.limit * y;
    }
  }
}

}  // namespace

std::vector<Real> Multipliers::condensed() const {
  const auto nodes = static_cast<Node>(forces.size());
  std::vector<Real> all(pair_count(nodes));
  for (Node u = 0; u < nodes; ++u) {
    for (const Force& force : forces[u]) all[pair_index(nodes, u, force.v)] += force.value;
  }
  return all;
}

Multipliers read_multipliers(const StateReader& state, Node nodes, bool with_perimeters) {
  Multipliers all;
  all.forces.resize(nodes);
  const std::vector<double> scale = state.reals("dual_scale");
  if (scale.size() == 1 && is_usable(scale.front())) {
    all.scale = scale.front();
  } else {
    ++all.faults;
  }
  read_family(state, {"triangles", "triangle_duals", -1, 0}, all);
  if (with_perimeters) read_family(state, {"perimeters", "perimeter_duals", 1, 2}, all);
  return all;
}

}  // namespace trifix::verification
