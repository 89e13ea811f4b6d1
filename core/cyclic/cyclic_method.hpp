// The paper's method. A pass visits every triplet in a dense copy of the distances. The pairs that
// it has touched then get their other steps in the table, like those of the active method.
#pragma once

#include "core/cyclic/full_pass.hpp"
#include "core/projector.hpp"

namespace trifix {

class CyclicMethod final : public Projector {
 public:
  CyclicMethod(const Model& model, Iterate& iterate, const Tuning& tuning, Storage& storage);

  [[nodiscard]] bool in_pass() const override { return stage_ != Stage::between; }
  [[nodiscard]] bool needs_cuts() const override { return false; }
  void begin_pass(const Cuts& /*cuts*/) override { stage_ = Stage::triplets; }
  bool project(Pacer& pacer) override;
  void end_pass() override;
  void measure(Forces& forces) override;
  void save(StateWriter& writer) const override;
  void restore(const StateReader& reader, std::span<const PairId> places) override;

  /// The worst violation of a triplet, where each stored pair has its entry of `distances`. Nothing
  /// if it exceeds `limit`, or if the pacer stops.
  std::optional<double> max_violation(std::span<const double> distances, double limit,
                                      Pacer& pacer);

 private:
  enum class Stage { between, triplets, projected };

  void store_touched_pairs();
  void copy_to_dense();
  [[nodiscard]] double& dense(std::size_t pair);
  void average();

  Iterate& iterate_;
  const Tuning& tuning_;
  bool proximal_;  // If not, it takes the steps of the paper and no others.
  PairTable& table_;
  FullPass pass_;
  Stage stage_ = Stage::between;
  std::vector<Dual> dual_sums_;  // By key, over the samples of a mean.
  std::uint32_t samples_ = 0;
};

}  // namespace trifix
