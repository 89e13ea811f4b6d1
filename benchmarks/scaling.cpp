// Predicts a solve's speed-up on many cores. It runs the solve on one core, timing every item of
// every parallel loop, and replays those items on the schedule that the threads would follow. The
// solve repeats exactly, so each item counts with the least of three timings, which sheds the
// machine's interruptions. The prediction knows nothing of memory bandwidth.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <numeric>
#include <queue>
#include <string_view>

#include "benchmarks/program.hpp"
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
double replay(std::span<const double> seconds, const parallel::TaskGraph* graph,
              std::size_t threads, double overhead) {
  std::priority_queue free(std::greater<>(),
                           std::vector<double>(std::min(threads, seconds.size())));
  std::vector<double> block_free(graph != nullptr ? graph->blocks() : 0);
  double last = 0;
  for (std::size_t item = 0; item < seconds.size(); ++item) {
    double time = free.top() + overhead;
    free.pop();
    const auto blocks = graph != nullptr
                            ? std::span<const std::uint32_t>(graph->tasks()[item].blocks)
                            : std::span<const std::uint32_t>();
    for (const std::uint32_t block : blocks) time = std::max(time, block_free[block]);
    time += seconds[item];
    for (const std::uint32_t block : blocks) block_free[block] = time;
    free.push(time);
    last = std::max(last, time);
  }
  return last;
}

struct Loop {
  double serial_before = 0;
  std::vector<double> seconds;
  std::shared_ptr<const parallel::TaskGraph> graph;
};

class Timings final : public parallel::LoopRecorder {
 public:
  explicit Timings(std::vector<Loop>& loops) : loops_(loops) {}

  void record(std::span<const double> seconds, const parallel::TaskGraph* graph) override {
    const double serial = watch_.seconds() - std::accumulate(seconds.begin(), seconds.end(), 0.0);
    if (next_ == loops_.size()) {
      loops_.push_back(
          {serial,
           {seconds.begin(), seconds.end()},
           graph != nullptr ? std::make_shared<parallel::TaskGraph>(*graph) : nullptr});
    }
    Loop& loop = loops_[next_++];
    if (loop.seconds.size() != seconds.size()) throw Error("the solve did not repeat itself");
    loop.serial_before = std::min(loop.serial_before, serial);
    std::ranges::transform(loop.seconds, seconds, loop.seconds.begin(), std::ranges::min);
    watch_ = {};
  }

 private:
  std::vector<Loop>& loops_;
  std::size_t next_ = 0;
  Stopwatch watch_;
};

void print_prediction(const std::vector<Loop>& loops) {
  double serial = 0;
  double total = 0;
  double schedule_work = 0;
  double critical_path = 0;
  for (const Loop& loop : loops) {
    const double work = std::accumulate(loop.seconds.begin(), loop.seconds.end(), 0.0);
    serial += loop.serial_before;
    total += loop.serial_before + work;
    if (!loop.graph) continue;
    schedule_work += work;
    critical_path += replay(loop.seconds, loop.graph.get(), loop.seconds.size(), 0);
  }
  fmt::print(
      "one core {:.1f} s, serial share {:.2f}%, sweep work {:.2f} s, critical path {:.3f} s\n",
      total, 100 * serial / total, schedule_work, critical_path);
  for (const std::size_t threads : kThreads) {
    double predicted = serial;
    for (const Loop& loop : loops) {
      predicted +=
          kSecondsPerLoop + replay(loop.seconds, loop.graph.get(), threads, kSecondsPerItem);
    }
    fmt::print("predicted speed-up at {} threads: {:.1f}\n", threads, total / predicted);
  }
}

Problem make_problem(std::string_view name, Graph graph) {
  if (name == "jaccard") return Clustering{std::move(graph), Weights::jaccard};
  if (name == "modularity") return Modularity{std::move(graph)};
  if (name == "sparsest-cut") return SparsestCut{std::move(graph)};
  throw InputError("the problem is one of jaccard, modularity and sparsest-cut");
}

void predict(const char* name, const char* path) {
  const Problem problem = make_problem(
      name, io::read_graph(path, {.unweighted = true, .largest_component = true}).graph);
  std::vector<Loop> loops;
  for (int run = 0; run < 3; ++run) {
    Timings timings(loops);
    solve(problem, {.threads = static_cast<int>(kThreads.back())});
    timings.record({}, nullptr);
  }
  print_prediction(loops);
}

}  // namespace
}  // namespace trifix

int main(int argc, char** argv) {
  return trifix::run_benchmark(argc == 3, "bench_scaling jaccard|modularity|sparsest-cut GRAPH",
                               [&] { trifix::predict(argv[1], argv[2]); });
}
