#include "core/flow/flow_bound.hpp"

#include <array>
#include <bit>
#include <string>

#include "core/data/numbers.hpp"
#include "core/data/state_arrays.hpp"

namespace trifix {
namespace {

// A window opens at each milestone, and the last few are kept.
constexpr std::size_t kOpenWindows = 4;

void fill_buffer(Buffer<double>& buffer, std::span<const double> values) {
  buffer.resize(values.size());
  std::ranges::copy(values, buffer.data());
}

void fill_with_zeros(Buffer<double>& buffer, std::size_t size) {
  buffer.resize(size);
  std::ranges::fill(buffer.span(), 0);
}

}  // namespace

FlowBound::FlowBound(const FlowProblem& problem, bool is_concurrent, const Router& router,
                     Storage& storage)
    : problem_(problem),
      is_concurrent_(is_concurrent),
      router_(router),
      storage_(storage),
      round_loads_(storage),
      best_{0, 0, Buffer<double>(storage)} {
  fill_with_zeros(round_loads_, router.edges());
  fill_with_zeros(best_.first_levels, router.edges());
}

FlowBound::OpenWindow& FlowBound::open_window(std::uint32_t first_round) {
  if (windows_.size() < kOpenWindows) {
    windows_.push_back({first_round, Buffer<double>(storage_), Buffer<double>(storage_)});
  } else {
    std::rotate(windows_.begin(), windows_.begin() + 1, windows_.end());
  }
  windows_.back().first_round = first_round;
  windows_.back().sent = 0;
  return windows_.back();
}

void FlowBound::begin_round(std::uint32_t round) {
  fill_with_zeros(round_loads_, router_.edges());
  round_sent_ = 0;
  if (!is_milestone(round)) return;
  OpenWindow& window = open_window(round);
  fill_buffer(window.first_levels, router_.levels.span());
  fill_with_zeros(window.loads, router_.edges());
}

// Every sum has passed at most `depth` additions, of terms that are not negative.
double FlowBound::proven_by(std::span<const double> loads, double sent, double rounds) const {
  constexpr std::size_t kGrain = 8192;
  const std::span<const double> capacities = router_.network().capacities;
  const double depth = router_.batches() + rounds + 32;
  const double error = depth * kRoundoff;
  const auto over_edges = [&](const auto& of_edge) {
    return parallel::sum(loads.size() / kGrain + 1, [&](std::size_t task) {
      decltype(of_edge(0)) total{};
      const std::size_t end = std::min(loads.size(), (task + 1) * kGrain);
      for (std::size_t edge = task * kGrain; edge < end; ++edge) total += of_edge(edge);
      return total;
    });
  };
  if (is_concurrent_) {
    const double nodes = router_.network().nodes();
    if (sent < rounds * nodes * (nodes - 1) * (1 - error)) return 0;
    const parallel::Largest congestion = over_edges(
        [&](std::size_t edge) { return parallel::Largest{loads[edge] / capacities[edge]}; });
    return nodes * 2 * rounds / congestion.value * (1 - error);
  }
  const double scale = router_.flow_per_load() / rounds;
  const long double overload = over_edges([&](std::size_t edge) -> long double {
    return std::max(loads[edge] * scale * (1 + error) - capacities[edge], 0.0);
  });
  const auto cost = static_cast<double>(overload + problem_.constant + problem_.constant_error);
  return sent * scale * (1 - error) - cost * (1 + error);
}

void FlowBound::keep_if_best(const OpenWindow& window, std::uint32_t batches, double least_cost) {
  if (!(least_cost > least_cost_)) return;
  if (best_.batches == 0 || best_.first_round != window.first_round) {
    fill_buffer(best_.first_levels, window.first_levels.span());
  }
  least_cost_ = least_cost;
  best_.first_round = window.first_round;
  best_.batches = batches;
}

void FlowBound::end_batch(std::uint32_t round, Node batch, const TreeSearch::Reach& reach) {
  round_sent_ += static_cast<double>(reach.mass);
  if (batch + 1 < router_.batches()) {
    // A part of a round meets a part of the demands, which is better than nothing.
    if (round == 0 && !is_concurrent_) {
      keep_if_best(windows_[0], batch + 1, proven_by(round_loads(), round_sent_, 1));
    }
    return;
  }
  for (OpenWindow& window : windows_) {
    router_.for_edges([&](std::size_t edge) { window.loads[edge] += round_loads_[edge]; });
    window.sent += round_sent_;
    const std::uint32_t rounds = round + 1 - window.first_round;
    keep_if_best(window, rounds * router_.batches(),
                 proven_by(window.loads.span(), window.sent, rounds));
  }
}

void FlowBound::save(StateWriter& certificate, StateWriter& state) const {
  certificate.write("levels", best_.first_levels.span());
  certificate.write("batches", std::array{best_.batches});
  state.write("round_loads", round_loads());
  state.write("bound_figures", std::array{round_sent_, least_cost_});
  write_scalar(state, "best_first_round", best_.first_round);
  write_scalar(state, "windows", static_cast<double>(windows_.size()));
  for (std::size_t index = 0; index < windows_.size(); ++index) {
    const std::string name = "window" + std::to_string(index);
    write_scalar(state, name + "_first_round", windows_[index].first_round);
    write_scalar(state, name + "_sent", windows_[index].sent);
    state.write(name + "_levels", windows_[index].first_levels.span());
    state.write(name + "_loads", windows_[index].loads.span());
  }
}

void FlowBound::restore(const StateReader& certificate, const StateReader& state) {
  const std::size_t edges = router_.edges();
  const std::vector<std::uint32_t> batches = certificate.integers("batches");
  require_state(batches.size() == 1, "batches");
  best_.batches = batches[0];
  best_.first_round = read_count(state, "best_first_round");
  fill_buffer(best_.first_levels, read_duals(certificate, "levels", edges));
  fill_buffer(round_loads_, read_duals(state, "round_loads", edges));
  const std::vector<double> figures = read_duals(state, "bound_figures", 2);
  round_sent_ = figures[0];
  least_cost_ = figures[1];
  const std::uint32_t count = read_count(state, "windows", kOpenWindows);
  require_state(count > 0, "windows");
  for (std::uint32_t index = 0; index < count; ++index) {
    const std::string name = "window" + std::to_string(index);
    OpenWindow& window = open_window(read_count(state, name + "_first_round"));
    window.sent = read_scalar(state, name + "_sent");
    fill_buffer(window.first_levels, read_duals(state, name + "_levels", edges));
    fill_buffer(window.loads, read_duals(state, name + "_loads", edges));
  }
}

}  // namespace trifix
