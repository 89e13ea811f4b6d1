// What a flow proves. The mean of any whole rounds meets the demands, and early rounds are poor. So
// this adds up the loads in a few *windows*, from some round to the last, and keeps the best so
// far.
#pragma once

#include <bit>
#include <vector>

#include "core/flow/router.hpp"

namespace trifix {

/// The rounds 0, 1, 2, 3, 4, 6, 8, 12 and so on: two in each doubling.
inline bool is_milestone(std::uint32_t round) {
  return round == 0 || round >> std::countr_zero(round) <= 3;
}

/// Some consecutive batches, from the start of a round.
struct Window {
  std::uint32_t first_round = 0;
  std::uint32_t batches = 0;
  Buffer<double> first_levels;
};

class FlowBound {
 public:
  /// The problem and the router must outlive it.
  FlowBound(const FlowProblem& problem, bool is_concurrent, const Router& router, Storage& storage);

  /// Before the first batch of a round, counted from 0.
  void begin_round(std::uint32_t round);
  void note_load(std::size_t edge, double load) { round_loads_[edge] += load; }
  void end_batch(std::uint32_t round, Node batch, const TreeSearch::Reach& reach);
  /// By edge, until the next round begins.
  [[nodiscard]] std::span<const double> round_loads() const { return round_loads_.span(); }

  /// No metric costs less, in the terms that the engine minimises.
  [[nodiscard]] double least_cost() const { return least_cost_; }
  /// The flow that proves it.
  [[nodiscard]] const Window& best() const { return best_; }

  void save(StateWriter& certificate, StateWriter& state) const;
  void restore(const StateReader& certificate, const StateReader& state);

 private:
  struct OpenWindow {
    std::uint32_t first_round;
    Buffer<double> first_levels;
    Buffer<double> loads;  // Of its whole rounds.
    double sent = 0;
  };

  OpenWindow& open_window(std::uint32_t first_round);
  /// The bound of some loads, if each round has sent its share of them.
  [[nodiscard]] double proven_by(std::span<const double> loads, double sent, double rounds) const;
  void keep_if_best(const OpenWindow& window, std::uint32_t batches, double least_cost);

  const FlowProblem& problem_;
  bool is_concurrent_;
  const Router& router_;
  Storage& storage_;
  Buffer<double> round_loads_;
  double round_sent_ = 0;
  std::vector<OpenWindow> windows_;
  Window best_;
  double least_cost_ = 0;
};

}  // namespace trifix
