// Predicts a solve's speed-up on many cores. It runs the solve on one core, timing every item of
// every parallel loop, and replays those items on the schedule that the threads would follow. The
// solve repeats exactly, so each item counts with the least of three timings, which sheds the
// machine's interruptions. The prediction knows nothing of memory bandwidth.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <numeric>
#include <queue>
#include <string>
#include <string_view>

#include "benchmarks/program.hpp"
#include "core/data/deadline.hpp"
#include "io/input/input.hpp"
#include "parallel/loops.hpp"
#include "parallel/task_graph.hpp"
#include "trifix/trifix.hpp"

namespace trifix {
namespace {

constexpr double kSecondsPerLoop = 5e-6;  // Assumed, for waking the threads and their barrier.
constexpr double kSecondsPerItem = 1e-7;  // Assumed, for taking an item from the shared counter.

using FreeThreads = std::priority_queue<double, std::vector<double>, std::greater<>>;

FreeThreads free_threads(std::size_t count) {
  return FreeThreads({}, std::vector<double>(count));
}

// Each free thread takes the next bundle of its side, and waits for those that come before it.
double replay_tasks(std::span<const double> seconds, const parallel::TaskGraph& graph,
                    std::size_t threads, double overhead) {
  std::array sides{free_threads(threads / 2), free_threads(threads - threads / 2)};
  std::vector<double> ends(seconds.size());
  for (std::size_t item = 0; item < seconds.size(); ++item) {
    const parallel::TaskGraph::Bundle& bundle = graph.bundles()[item];
    FreeThreads& free = sides.at(bundle.side);
    double time = free.top() + overhead;
    free.pop();
    for (const std::uint32_t earlier : graph.waits(bundle)) time = std::max(time, ends[earlier]);
    ends[item] = time + seconds[item];
    free.push(ends[item]);
  }
  return std::ranges::max(ends);
}

// Each free thread takes the next item of its own share, or else of the nearest that has any.
double replay_items(std::span<const double> seconds, std::size_t threads) {
  const auto first = [&](std::size_t share) {
    return (seconds.size() * share + threads - 1) / threads;
  };
  std::vector<double> free(threads);
  std::vector<std::size_t> taken(threads);
  for (std::size_t left = seconds.size(); left > 0; --left) {
    const auto thread = std::ranges::min_element(free);
    auto share = static_cast<std::size_t>(thread - free.begin());
    while (first(share) + taken[share] == first(share + 1)) share = (share + 1) % threads;
    *thread += kSecondsPerItem + seconds[first(share) + taken[share]++];
  }
  return std::ranges::max(free);
}

struct Loop {
  double serial_before = 0;
  std::vector<double> seconds;
  std::shared_ptr<const parallel::TaskGraph> graph;

  [[nodiscard]] double work() const { return std::accumulate(seconds.begin(), seconds.end(), 0.0); }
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

double one_core_seconds(const std::vector<Loop>& loops) {
  double total = 0;
  for (const Loop& loop : loops) total += loop.serial_before + loop.work();
  return total;
}

void print_work(const std::vector<Loop>& loops) {
  const double total = one_core_seconds(loops);
  double serial = 0;
  double schedule_work = 0;
  double critical_path = 0;
  for (const Loop& loop : loops) {
    serial += loop.serial_before;
    if (!loop.graph) continue;
    schedule_work += loop.work();
    critical_path += replay_tasks(loop.seconds, *loop.graph, 2 * loop.seconds.size(), 0);
  }
  fmt::print(
      "one core {:.1f} s, serial share {:.2f}%, sweep work {:.2f} s, critical path {:.3f} s\n",
      total, 100 * serial / total, schedule_work, critical_path);
}

void print_prediction(const std::vector<Loop>& loops, std::size_t threads) {
  double predicted = 0;
  for (const Loop& loop : loops) {
    predicted += loop.serial_before + kSecondsPerLoop +
                 (loop.graph ? replay_tasks(loop.seconds, *loop.graph, threads, kSecondsPerItem)
                             : replay_items(loop.seconds, threads));
  }
  fmt::print("predicted speed-up at {} threads: {:.1f}\n", threads,
             one_core_seconds(loops) / predicted);
}

Problem make_problem(std::string_view name, Graph graph) {
  if (name == "jaccard") return Clustering{std::move(graph), Weights::jaccard};
  if (name == "modularity") return Modularity{std::move(graph)};
  if (name == "sparsest-cut") return SparsestCut{std::move(graph)};
  throw InputError("the problem is one of jaccard, modularity and sparsest-cut");
}

// The schedule depends on the thread count, so each count has solves of its own.
void predict(const char* name, const char* path, const std::vector<int>& counts) {
  const Problem problem = make_problem(
      name, io::read_graph(path, {.unweighted = true, .largest_component = true}).graph);
  for (const int threads : counts) {
    if (threads < 2) throw InputError("a speed-up needs 2 threads or more");
    std::vector<Loop> loops;
    for (int run = 0; run < 3; ++run) {
      Timings timings(loops);
      solve(problem, {.threads = threads});
      timings.record({}, nullptr);
    }
    if (threads == counts.front()) print_work(loops);
    print_prediction(loops, static_cast<std::size_t>(threads));
  }
}

}  // namespace
}  // namespace trifix

int main(int argc, char** argv) {
  return trifix::run_benchmark(
      argc == 3 || argc == 4, "bench_scaling jaccard|modularity|sparsest-cut GRAPH [THREADS]", [&] {
        trifix::predict(argv[1], argv[2],
                        argc == 4 ? std::vector{std::stoi(argv[3])} : std::vector{2, 28, 64});
      });
}
