#include "core/cyclic/paper_rule.hpp"

#include "core/gap.hpp"

namespace trifix {

QpPoint PaperRule::judge(std::span<const double> distances, double dual, bool full_check,
                         Pacer& pacer) {
  const Worth worth = model_.worth(table_.sum<Tally>([&](Tally& tally, std::size_t pair) {
    tally.add(model_.term_at(table_, pair), distances[pair], model_.traits().shape);
  }));
  QpPoint point = QpPoint::of(worth, kUnknown);
  if (full_check || relative_gap(point.primal, dual, 0) <= gap_) {
    const double limit = full_check ? kInfinity : violation_ / worth.stretch;
    point.violation =
        method_.max_violation(distances, limit, pacer).value_or(kUnknown) * worth.stretch;
  }
  return point;
}

QpPoint PaperRule::iterate(double dual, bool full_check, Pacer& pacer) {
  return judge(table_.centre.span(), dual, full_check, pacer);
}

std::optional<QpPoint> PaperRule::rounded(double dual, const QpPoint& iterate, Pacer& pacer) {
  constexpr double kCloseEnough = 10;
  if (relative_gap(iterate.primal, dual, 0) > kCloseEnough * gap_) return {};
  std::vector<double> distances(table_.size());
  const double first = std::floor(-std::log10(model_.traits().distance_scale)) + 1;
  for (int places = 0; places < 6; ++places) {
    const double factor = std::pow(10, first + places);
    table_.for_each([&](std::size_t pair) {
      const double x = std::round(table_.centre[pair] * factor) / factor;
      distances[pair] = model_.term_at(table_, pair).clamp(x);
    });
    const QpPoint point = judge(distances, dual, false, pacer);
    if (point.violation <= violation_) return point;
  }
  return {};
}

}  // namespace trifix
