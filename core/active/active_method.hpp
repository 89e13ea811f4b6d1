// The active method. A pass takes in the cuts of the last survey, forgets idle constraints and the
// pairs that only they needed, and sweeps what is left many times. Moving the centre makes the
// iterates circle the solution, so the pass ends at their mean.
#pragma once

#include <vector>

#include "core/active/active_set.hpp"
#include "core/projector.hpp"

namespace trifix {

class ActiveMethod final : public Projector {
 public:
  ActiveMethod(const Model& model, Iterate& iterate, const Tuning& tuning, Storage& storage);

  [[nodiscard]] bool in_pass() const override { return sweeps_ > 0; }
  [[nodiscard]] bool needs_cuts() const override { return true; }
  void begin_pass(const Cuts& cuts) override;
  bool project(Pacer& pacer) override;
  void end_pass() override { sweeps_ = sweeps_done_ = 0; }
  void measure(Forces& forces) override;
  void save(StateWriter& writer) const override;
  void restore(const StateReader& reader, std::span<const PairId> places) override;

  [[nodiscard]] const ActiveSet& triangles() const { return triangles_; }

 private:
  void mark_needed_pairs(const Cuts& cuts);
  void adopt_average();

  const Traits& traits_;
  Iterate& iterate_;
  const Tuning& tuning_;
  ActiveSet triangles_;
  ActiveSet perimeters_;
  Buffer<std::uint8_t> used_;
  std::uint32_t sweeps_ = 0;  // Of the pass under way.
  std::uint32_t sweeps_done_ = 0;
};

}  // namespace trifix
