// The solvers of a problem's subproblems, and the threads that run them.
//
// The few largest are *resident*, as are those with large trees: their solvers stay in memory, and
// run one after another on all threads. Each of the others runs on one thread. Between its turns it
// is *parked*: only its saved state is kept, in the storage, so that a hundred thousand of them
// take little memory and no files. A solver that is restored goes on with the same bits, so none of
// this changes a result.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <span>
#include <vector>

#include "core/data/record_store.hpp"
#include "core/model/decomposition.hpp"
#include "core/solve/model_solver.hpp"

namespace trifix {

class SubproblemPool {
 public:
  /// Numbers the subproblems by falling size. The options and the storage must outlive the pool.
  SubproblemPool(Decomposition parts, const Options& options, Storage& storage);

  [[nodiscard]] const Decomposition& parts() const { return parts_; }
  [[nodiscard]] std::size_t size() const { return parts_.subproblems.size(); }
  using Residents = std::map<std::size_t, std::unique_ptr<ModelSolver>>;
  [[nodiscard]] const Residents& residents() const { return residents_; }
  /// Makes residents of those whose trees have grown too large to be parked.
  void admit_residents();

  /// As after the last turn of each, or the last `refresh_residents`.
  [[nodiscard]] std::span<const Figures> figures() const { return figures_; }
  /// The best labels of a subproblem, once its figures have a score for them.
  [[nodiscard]] Labels labels(std::size_t index) const;
  void refresh_residents();
  void note_last_search(std::size_t index) { figures_[index].wants_search = false; }

  /// Works on one subproblem. It returns false if the monitor stopped it.
  using Turn = std::function<bool(std::size_t index, ModelSolver&, ProgressMonitor&)>;
  /// What is kept of a turn. Labels alone are only reported, and change no later step.
  enum class Keep { state, labels };
  /// Gives a turn to each subproblem whose flag is set, and clears the flag. Returns false if the
  /// monitor stopped it. A parked solver is then left as it was before its turn.
  bool run(std::vector<std::uint32_t>& waiting, const Turn& turn, Keep keep,
           ProgressMonitor& monitor);

  /// The joint certificate goes to `certificate`, and all else to `state`.
  void save(StateWriter& certificate, StateWriter& state);
  void restore(const StateReader& certificate, const StateReader& state);

 private:
  struct Parked {
    Words certificate;
    Words state;
  };

  [[nodiscard]] Model model_of(std::size_t index, std::optional<Form> form) const;
  [[nodiscard]] std::unique_ptr<ModelSolver> new_solver(std::size_t index, std::optional<Form> form,
                                                        Storage& storage) const;
  [[nodiscard]] std::unique_ptr<ModelSolver> wake(std::size_t index, Storage& storage) const;
  void save_trees_of_parked(StateWriter& certificate) const;
  [[nodiscard]] Labels reported_labels(std::size_t index) const;
  void take_figures(std::size_t index, ModelSolver& solver, Keep keep);
  /// The next subproblems to run at once, from `first` on.
  [[nodiscard]] std::vector<std::size_t> next_wave(std::span<const std::uint32_t> waiting,
                                                   std::size_t first) const;
  void run_wave(std::span<const std::size_t> wave, std::vector<std::uint32_t>& waiting,
                const Turn& turn, Keep keep, const std::function<bool(double)>& proceed);

  Decomposition parts_;
  const Options& options_;
  Options options_of_subproblems_;
  Storage& storage_;
  double total_size_ = 0;
  std::vector<std::uint8_t>
      holders_;  // By node: whether it is in one subproblem, or in 2 for more.
  Residents residents_;
  std::vector<Figures> figures_;
  CompressedRows<Node> labels_;
  RecordStore certificates_;
  RecordStore states_;
};

}  // namespace trifix
