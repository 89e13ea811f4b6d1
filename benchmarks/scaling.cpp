// Predicts a solve's speed-up on many cores. It runs the solve on one core, timing every item of
// every parallel loop, and replays those items on the schedule that the threads would follow. It
// knows nothing of memory bandwidth.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <exception>
#include <numeric>
#include <queue>
#include <string_view>

#include "core/deadline.hpp"
#include "io/input/input.hpp"
#include "parallel/task_graph.hpp"
#include "trifix/trifix.hpp"

namespace trifix {
namespace {

constexpr std::array<std::size_t, 3> kThreads{2, 28, 64};
constexpr double kSecondsPerLoop = 5e-6;  // Assumed, for waking the threads and their barrier.
constexpr double kSecondsPerItem = 1e-7;  // Assumed, for taking an item from the shared counter.

// Each free thread takes the next item, and waits until that item's blocks are free.
double replay(std::span<const double> seconds, const parallel::TaskGraph* graph, std::size_t threads,
              double overhead) {
  std::priority_queue free(std::greater<>(), std::vector<double>(std::min(threads, seconds.size())));
  std::vector<double> block_free(graph != nullptr ? graph->blocks() : 0);
  double last = 0;
  for (std::size_t item = 0; item < seconds.size(); ++item) {
    double time = free.top() + overhead;
    free.pop();
    const auto blocks = graph != nullptr ? std::span<const std::uint32_t>(graph->tasks()[item].blocks)
                                         : std::span<const std::uint32_t>();
    for (const std::uint32_t block : blocks) time = std::max(time, block_free[block]);
    time += seconds[item];
    for (const std::uint32_t block : blocks) block_free[block] = time;
    free.push(time);
    last = std::max(last, time);
  }
  return last;
}

struct Forecast final : parallel::LoopRecorder {
  void record(std::span<const double> seconds, const parallel::TaskGraph* graph) override {
    const Stopwatch watch;
    const double total = std::accumulate(seconds.begin(), seconds.end(), 0.0);
    work += total;
    if (graph != nullptr) {
      schedule_work += total;
      critical_path += replay(seconds, graph, seconds.size(), 0);
    }
    for (std::size_t entry = 0; entry < kThreads.size(); ++entry) {
      predicted[entry] += kSecondsPerLoop + replay(seconds, graph, kThreads[entry], kSecondsPerItem);
    }
    own_time += watch.seconds();
  }

  double work = 0;
  double schedule_work = 0;
  double critical_path = 0;
  double own_time = 0;
  std::array<double, kThreads.size()> predicted{};
};

Problem make_problem(std::string_view name, Graph graph) {
  if (name == "jaccard") return Clustering{std::move(graph), Weights::jaccard};
  if (name == "modularity") return Modularity{std::move(graph)};
  if (name == "sparsest-cut") return SparsestCut{std::move(graph)};
  throw InputError("the problem is one of jaccard, modularity and sparsest-cut");
}

void predict(const char* name, const char* path) {
  const Problem problem =
      make_problem(name, io::read_graph(path, {.unweighted = true, .largest_component = true}).graph);
  Forecast forecast;
  const double elapsed = solve(problem, {.threads = static_cast<int>(kThreads.back())}).summary.seconds;
  const double total = elapsed - forecast.own_time;
  const double serial = total - forecast.work;
  fmt::print("one core {:.1f} s, serial share {:.2f}%, sweep work {:.1f} s, critical path {:.3f} s\n",
             total, 100 * serial / total, forecast.schedule_work, forecast.critical_path);
  for (std::size_t entry = 0; entry < kThreads.size(); ++entry) {
    fmt::print("predicted speed-up at {} threads: {:.1f}\n", kThreads[entry],
               total / (serial + forecast.predicted[entry]));
  }
}

}  // namespace
}  // namespace trifix

int main(int argc, char** argv) try {
  if (argc != 3) {
    std::fputs("usage: bench_scaling jaccard|modularity|sparsest-cut GRAPH\n", stderr);
    return 2;
  }
  trifix::predict(argv[1], argv[2]);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
