// What the multipliers in a certificate prove of one problem.
#pragma once

#include <cstdint>
#include <optional>

#include "core/verify/formulation.hpp"

namespace trifix::verification {

/// Two sums of the same terms may differ by this share of the size of the terms.
inline constexpr double kAgreement = 1e-12;
inline constexpr double kOptimalGap = 1e-9;
/// A unit below this is lost in the rounding errors of a bound, so a run may go without it.
inline constexpr double kUselessUnit = 2e-11;

/// The exact bound of some multipliers lies between `safe` and `strongest`.
struct Recomputed {
  Real safe = kUnknown;
  Real strongest = kUnknown;
  Real size = 0;
  Real doubt = 0;
};

struct Proof {
  /// Entries that cannot be used. With any, the bounds that rest on them are unknown.
  std::uint64_t faults = 0;
  std::optional<std::uint64_t> tightened_faults{};  ///< Unset without such a group.
  std::optional<std::uint64_t> tree_faults{};       ///< Likewise.
  std::uint64_t positive = 0;                       ///< The LP's multipliers above 0.
  Recomputed lp{};
  Recomputed for_labels{};
};

Proof prove(const Formulation& problem, const StateReader& certificate);

inline Real stronger_by(Real bound, Real than, const Properties& problem) {
  return problem.maximised ? than - bound : bound - than;
}

/// Relative, and negative if the bound has passed the value.
double gap_to(Real value, Real bound, const Properties& problem);

/// Whether the bound leaves no room for a better score: exactly if there is a unit, and else to
/// within `kOptimalGap`.
bool is_optimal(const Figure& score, Real bound, const Properties& problem);

/// Whether a stored bound is what was recomputed. It may be a little weaker, but not stronger.
bool bound_fits(double stored, const Recomputed& proven, const Properties& problem);
/// Whether a stored figure is what was recomputed.
bool figure_fits(double stored, const Figure& recomputed);

}  // namespace trifix::verification
