#include "core/solve/subproblem_pool.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <utility>

#include "core/data/state_arrays.hpp"
#include "core/problems/definition.hpp"
#include "core/search/contraction.hpp"
#include "core/solve/joint_certificate.hpp"

namespace trifix {
namespace {

// A subproblem with this share of the size of all is resident.
constexpr double kResidentShare = 1.0 / 8;
// So is one whose trees have this size, as each turn of a parked one copies all of its state.
constexpr double kWordsOfResidentTree = 1e6;
// Parked subproblems run in waves, between which the run can be saved. A wave has this much size
// for each thread, so that threads seldom wait for the last of it. A larger subproblem is a wave by
// itself, and so has all threads.
constexpr double kWaveSizePerThread = 1e5;
// The full search for labels has a fixed cost however small the graph, which thousands of
// subproblems cannot each pay. Together they get the work of this many, in shares by size.
constexpr double kFullSearches = 4;

std::string prefix_of_resident(std::size_t index) {
  return "resident" + std::to_string(index) + "/";
}

std::string prefix_of_block(std::size_t index) {
  return "blocks/" + std::to_string(index) + "/";
}

}  // namespace

SubproblemPool::SubproblemPool(Decomposition parts, const Options& options, Storage& storage)
    : parts_(std::move(parts)),
      options_(options),
      options_of_subproblems_(options),
      storage_(storage),
      holders_(parts_.part_of.size()),
      figures_(size()),
      certificates_(size(), storage),
      states_(size(), storage) {
  options_of_subproblems_.start = {};
  options_of_subproblems_.scratch.clear();
  std::vector<Subproblem>& all = parts_.subproblems;
  std::ranges::stable_sort(all, std::greater(), &Subproblem::size);
  for (const Subproblem& own : all) {
    total_size_ += own.size;
    for (const Node u : own.nodes) holders_[u] = holders_[u] == 0 ? 1 : 2;
  }
  labels_ = CompressedRows<Node>::with_sizes(size(), size() + 1, [&](Node index) {
    return parts_.has_labels ? all[index].nodes.size() : 0;
  });
  std::ranges::fill(labels_.entries, 0);
  for (std::size_t index = 0; index < size(); ++index) {
    if (all[index].size < kResidentShare * total_size_) break;
    residents_[index] = new_solver(index, {}, storage);
    all[index].model = nullptr;
  }
  refresh_residents();
  parallel::for_indices(size(), 16, [&](std::size_t index) {
    if (residents_.contains(index)) return;
    MemoryStorage unused;
    take_figures(index, *new_solver(index, {}, unused), Keep::state);
  });
}

// A class of twins has one name in the joint certificate, which two subproblems cannot share.
Model SubproblemPool::model_of(std::size_t index, std::optional<Form> form) const {
  const Subproblem& own = parts_.subproblems[index];
  const bool is_alone = std::ranges::all_of(own.nodes, [&](Node u) { return holders_[u] == 1; });
  return make_model(static_cast<Node>(own.nodes.size()), own.model,
                    {options_of_subproblems_, form, is_alone});
}

std::unique_ptr<ModelSolver> SubproblemPool::new_solver(std::size_t index, std::optional<Form> form,
                                                        Storage& storage) const {
  const Subproblem& own = parts_.subproblems[index];
  Options options = options_of_subproblems_;
  if (!options_.start.empty()) options.start = search::labels_of_nodes(own.nodes, options_.start);
  return std::make_unique<ModelSolver>(model_of(index, form), std::move(options), storage,
                                       std::min(1.0, kFullSearches * own.size / total_size_));
}

Labels SubproblemPool::labels(std::size_t index) const {
  return {labels_[index].begin(), labels_[index].end()};
}

Labels SubproblemPool::reported_labels(std::size_t index) const {
  return std::isnan(figures_[index].best.standing.score) ? Labels() : labels(index);
}

std::unique_ptr<ModelSolver> SubproblemPool::wake(std::size_t index, Storage& storage) const {
  if (states_[index].empty()) {
    std::unique_ptr<ModelSolver> solver = new_solver(index, {}, storage);
    solver->offer(reported_labels(index));
    return solver;
  }
  const PackedReader state(states_[index]);
  const SubproblemReader saved(certificates_[index], state, state);
  std::unique_ptr<ModelSolver> solver = new_solver(index, ModelSolver::saved_form(saved), storage);
  solver->restore(saved, reported_labels(index));
  return solver;
}

void SubproblemPool::take_figures(std::size_t index, ModelSolver& solver, Keep keep) {
  const Figures now = solver.figures();
  if (keep == Keep::state) figures_[index] = now;
  figures_[index].best = now.best;
  std::ranges::copy(solver.labels(), labels_[index].begin());
}

void SubproblemPool::refresh_residents() {
  for (const auto& [index, solver] : residents_) take_figures(index, *solver, Keep::state);
}

void SubproblemPool::admit_residents() {
  for (std::size_t index = 0; index < size(); ++index) {
    if (figures_[index].tree.words < kWordsOfResidentTree || residents_.contains(index) ||
        figures_[index].own.standing.proven()) {
      continue;
    }
    residents_[index] = wake(index, storage_);
    certificates_.put(index, {});
    states_.put(index, {});
  }
}

std::vector<std::size_t> SubproblemPool::next_wave(std::span<const std::uint32_t> waiting,
                                                   std::size_t first) const {
  const double capacity = kWaveSizePerThread * static_cast<double>(parallel::thread_count());
  std::vector<std::size_t> wave;
  double load = 0;
  for (std::size_t index = first; index < size() && load < capacity; ++index) {
    if (waiting[index] == 0) continue;
    const bool is_resident = residents_.contains(index);
    if (is_resident && !wave.empty()) break;
    wave.push_back(index);
    load += is_resident ? capacity : parts_.subproblems[index].size;
  }
  return wave;
}

void SubproblemPool::run_wave(std::span<const std::size_t> wave,
                              std::vector<std::uint32_t>& waiting, const Turn& turn, Keep keep,
                              const std::function<bool(double)>& proceed) {
  std::vector<Parked> parked(wave.size());
  std::atomic<std::size_t> started = 0;
  parallel::for_each(wave.size(), [&](std::size_t place) {
    const double share = static_cast<double>(started++) / static_cast<double>(wave.size());
    ProgressMonitor monitor([&](double) { return proceed(share); }, {});
    if (!monitor.proceed(0)) return;
    const std::size_t index = wave[place];
    MemoryStorage own_storage;
    const std::unique_ptr<ModelSolver> solver =
        wake(index, wave.size() == 1 ? storage_ : own_storage);
    if (!turn(index, *solver, monitor)) return;
    take_figures(index, *solver, keep);
    waiting[index] = 0;
    if (keep == Keep::labels) return;
    PackedWriter state;
    SubproblemWriter writer(state, state);
    solver->save(writer);
    parked[place] = {std::move(writer.certificate.words), std::move(state.words)};
  });
  for (std::size_t place = 0; place < wave.size(); ++place) {
    if (parked[place].state.empty()) continue;
    certificates_.put(wave[place], parked[place].certificate);
    states_.put(wave[place], parked[place].state);
  }
}

bool SubproblemPool::run(std::vector<std::uint32_t>& waiting, const Turn& turn, Keep keep,
                         ProgressMonitor& monitor) {
  double total = 0;
  for (std::size_t index = 0; index < size(); ++index) {
    total += waiting[index] * parts_.subproblems[index].size;
  }
  double done = 0;
  for (std::vector<std::size_t> wave = next_wave(waiting, 0); !wave.empty();
       wave = next_wave(waiting, wave.back() + 1)) {
    const double before = done;
    for (const std::size_t index : wave) done += parts_.subproblems[index].size;
    monitor.enter(before / total, done / total);
    const auto proceed = [&monitor](double share) { return monitor.proceed(share); };
    if (const std::size_t index = wave.front(); residents_.contains(index)) {
      double share = 0;
      ProgressMonitor own([&](double now) { return proceed(share = now); },
                          [&] { monitor.proceed_from_safe_point(share); });
      if (turn(index, *residents_[index], own)) waiting[index] = 0;
      take_figures(index, *residents_[index], Keep::state);
    } else {
      run_wave(wave, waiting, turn, keep, proceed);
    }
    if (monitor.stopped() || (done < total && !monitor.proceed_from_safe_point(1))) return false;
  }
  return true;
}

// A parked subproblem's tree is small, and stays in its state too.
void SubproblemPool::save_trees_of_parked(StateWriter& certificate) const {
  for (std::size_t index = 0; index < size(); ++index) {
    if (!figures_[index].tree.exists()) continue;
    PrefixedWriter block(certificate, prefix_of_block(index));
    block.write("nodes", parts_.subproblems[index].nodes);
    const PackedReader state(states_[index]);
    for_tree_arrays([&](const std::string& name) { return state.has("tree/" + name); },
                    [&](const std::string& name) {
                      block.write("tree/" + name, state.integers("tree/" + name));
                    });
  }
}

void SubproblemPool::save(StateWriter& certificate, StateWriter& state) {
  refresh_residents();
  std::map<std::size_t, Words> of_residents;
  std::vector<std::uint32_t> indices;
  for (const auto& [index, solver] : residents_) {
    PrefixedWriter rest(state, prefix_of_resident(index));
    PrefixedWriter block(certificate, prefix_of_block(index));
    SubproblemWriter writer(rest, block);
    solver->save(writer);
    of_residents[index] = std::move(writer.certificate.words);
    indices.push_back(static_cast<std::uint32_t>(index));
  }
  state.write("residents", indices);
  save_trees_of_parked(certificate);
  const auto certificate_of = [&](std::size_t index) {
    return residents_.contains(index) ? WordSpan(of_residents[index]) : certificates_[index];
  };
  write_joint_certificate(parts_, certificate_of, certificate);

  std::vector<double> numbers;
  for (Figures& own : figures_) own.for_each([&](double number) { numbers.push_back(number); });
  state.write("figures", numbers);
  state.write("labels", labels_.entries);
  states_.save(state, "parked");
}

void SubproblemPool::restore(const StateReader& certificate, const StateReader& state) {
  const std::vector<double> numbers = state.reals("figures");
  std::size_t next = 0;
  for (Figures& own : figures_) {
    own.for_each([&]<typename T>(T& member) {
      require_state(next < numbers.size(), "figures");
      member = static_cast<T>(numbers[next++]);
    });
  }
  Labels labels = state.integers("labels");
  require_state(labels.size() == labels_.entries.size(), "labels");
  labels_.entries = std::move(labels);
  for (std::size_t index = 0; index < size(); ++index) {
    Labels own = this->labels(index);
    renumber(own);
    require_state(std::ranges::equal(own, labels_[index]), "labels");
  }
  states_.restore(state, "parked");
  const std::vector<Words> certificates = read_joint_certificate(parts_, certificate);
  for (const std::size_t index : state.integers("residents")) {
    require_state(index < size(), "residents");
    const PrefixedReader rest(state, prefix_of_resident(index));
    const PrefixedReader block(certificate, prefix_of_block(index));
    const SubproblemReader saved(certificates[index], rest, block);
    if (!residents_.contains(index))
      residents_[index] = new_solver(index, ModelSolver::saved_form(saved), storage_);
    residents_[index]->restore(saved, reported_labels(index));
  }
  for (std::size_t index = 0; index < size(); ++index) {
    if (!residents_.contains(index)) certificates_.put(index, certificates[index]);
  }
  refresh_residents();
}

}  // namespace trifix
