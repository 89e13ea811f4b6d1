#include "core/tuning.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/knob.hpp"
#include "core/state_arrays.hpp"

namespace trifix {
namespace {

// Moving the centre after every sweep is fastest, but only the exact proximal method is sure to
// converge. Each stall moves a step towards it. All of these divide ten.
constexpr std::array<std::uint32_t, 4> kSweepsPerCentre{1, 2, 5, 10};
constexpr std::uint32_t kMostStalls = 1000;

}  // namespace

Tuning::Tuning(const Traits& traits, Method method)
    : traits_(traits), method_(method), step_(first_step()) {
  if (method == Method::active && (traits.unlisted == Unlisted::repulsive || KNOB(ALLTOLL, 0))) {
    next_toll_ = KNOB(TOLL, 0.25) * traits.distance_scale;
  }
}

double Tuning::first_step() const {
  return KNOB(STEP, 1) * traits_.distance_scale;
}

// Early passes are limited by the constraints not yet found, later ones by slow oscillations, which
// only a longer average removes.
std::uint32_t Tuning::sweeps() const {
  const double wanted = KNOB(SWEEPS, 10) + KNOB(SWGROW, 2) * static_cast<double>(passes_);
  return static_cast<std::uint32_t>(std::min(wanted, KNOB(SWMAX, 400)));
}

std::uint32_t Tuning::sweeps_per_centre() const {
  return kSweepsPerCentre[std::min<std::size_t>(stalls_, kSweepsPerCentre.size() - 1)];
}

// Forgetting at once can cycle: a constraint leaves, is broken, and comes back.
std::uint32_t Tuning::patience() const {
  return static_cast<std::uint32_t>(std::min<std::uint64_t>(KNOB(IDLE, 1) + passes_ / 16, 200));
}

// Early iterates have long runs of short links, and the nearest violations mend most of the rest.
// So searches start short-sighted, and see further with each pass.
SurveyPlan Tuning::plan(std::uint64_t passes, double toll) const {
  SurveyPlan plan{.cuts = method_ == Method::active,
                  .toll = toll,
                  .salt = passes,
                  .tolerance = 1e-13 * traits_.distance_scale};
  const double reach = KNOB(REACH, 512) * std::pow(KNOB(GROW, 1.3), static_cast<double>(passes));
  if (traits_.unlisted == Unlisted::repulsive && reach < traits_.nodes) {
    plan.reach = static_cast<std::size_t>(reach);
  }
  return plan;
}

// Each change of the mobilities disturbs the iterates. The active method's mean absorbs that; the
// cyclic method must leave them alone for ever longer.
bool Tuning::retunes() const {
  return method_ == Method::active || ((passes_ + 1) / kPassesPerReview) % (1U << 2 * std::min(stalls_, 4U)) == 0;
}

bool Tuning::adapt(const GapParts& parts) {
  const bool retune = retunes();
  if (KNOB(DBG, 0)) printf("toll %.3g step %.3g st %d dual %.3g primal %.3g\n", next_toll_, step_ / traits_.distance_scale, stalls_, parts.dual, parts.primal);
  // A longer step settles the centre sooner, and a shorter one mends triangles sooner.
  const double imbalance = KNOB(BIAS, 3) * parts.dual / parts.primal;
  if (retune && imbalance > 0 && imbalance < kInfinity) {
    const double shortest = first_step() * std::min(1.0, KNOB(MINSTEP, 1)) * std::pow(KNOB(STALLDOWN, 0.1), stalls_ < 6 ? stalls_ : 6);
    step_ *= std::clamp(std::pow(imbalance, KNOB(GAIN, 0.5)), method_ == Method::cyclic && stalls_ > 0 ? KNOB(CDOWN, 0.2) : 0.7, KNOB(UP, 3));
    step_ = std::clamp(step_, shortest, 1e60 * first_step());
  }

  // The toll adds to the repaired objective, so it stays a share of what is still to be gained.
  toll_ = next_toll_;
  next_toll_ *= KNOB(DECAY, 0.6);
  const double affordable = KNOB(KAPPA, 0.3) * parts.primal_per_link_cost;
  if (affordable < next_toll_) next_toll_ = affordable;
  if (next_toll_ < 1e-13 * traits_.distance_scale) next_toll_ = 0;
  if (parts.primal < kInfinity) watch_progress(parts.gap);
  return retune;
}

void Tuning::watch_progress(double gap) {
  if (gap < gap_to_beat_) {
    gap_to_beat_ = 0.8 * gap;
    reviews_without_progress_ = 0;
  } else if (++reviews_without_progress_ > KNOB(STALL, 15) * (1 + stalls_)) {
    stalls_ = std::min(stalls_ + 1, kMostStalls);
    reviews_without_progress_ = 0;
  }
}

void Tuning::save(StateWriter& writer) const {
  write_scalar(writer, "passes", static_cast<double>(passes_));
  write_scalar(writer, "step", step_);
  write_scalar(writer, "toll", toll_);
  write_scalar(writer, "next_toll", next_toll_);
  write_scalar(writer, "gap_to_beat", gap_to_beat_);
  write_scalar(writer, "reviews_without_progress", reviews_without_progress_);
  write_scalar(writer, "stalls", stalls_);
}

void Tuning::restore(const StateReader& reader) {
  passes_ = read_count(reader, "passes");
  step_ = read_scalar(reader, "step");
  toll_ = read_scalar(reader, "toll");
  next_toll_ = read_scalar(reader, "next_toll");
  require_state(step_ > 0 && toll_ >= 0 && next_toll_ >= 0, "step");
  gap_to_beat_ = read_scalar(reader, "gap_to_beat");
  reviews_without_progress_ = read_count(reader, "reviews_without_progress");
  stalls_ = read_count(reader, "stalls", kMostStalls);
}

}  // namespace trifix
