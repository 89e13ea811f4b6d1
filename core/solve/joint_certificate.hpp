// One certificate for many subproblems. Each of its arrays holds the rows of one subproblem after
// another, with the nodes numbered as in the whole problem, and "blocks/" says how many entries are
// whose. docs/certificate.md has the layout.
#pragma once

#include <functional>
#include <span>
#include <string>

#include "core/data/packed_state.hpp"
#include "core/model/decomposition.hpp"

namespace trifix {

/// Takes what a subproblem's solver saves. It packs the arrays that belong in the joint
/// certificate, and passes on all others: those under "tree/" to `tree`. Multipliers that are
/// scaled by 0 prove nothing, and are passed on too.
class SubproblemWriter final : public StateWriter {
 public:
  SubproblemWriter(StateWriter& rest, StateWriter& tree) : rest_(rest), tree_(tree) {}

  PackedWriter certificate;

  void write(const std::string& name, std::span<const double> values) override;
  void write(const std::string& name, std::span<const std::uint32_t> values) override;

 private:
  StateWriter& writer_for(const std::string& name);

  StateWriter& rest_;
  StateWriter& tree_;
  bool is_scaled_out_ = false;
};

/// Reads those as one again.
class SubproblemReader final : public StateReader {
 public:
  SubproblemReader(WordSpan certificate, const StateReader& rest, const StateReader& tree)
      : certificate_(certificate), rest_(rest), tree_(tree) {}

  [[nodiscard]] bool has(const std::string& name) const override;
  [[nodiscard]] std::vector<double> reals(const std::string& name) const override;
  [[nodiscard]] std::vector<std::uint32_t> integers(const std::string& name) const override;

 private:
  PackedReader certificate_;
  const StateReader& rest_;
  const StateReader& tree_;
};

/// certificate_of(i) is the packed certificate of subproblem i.
void write_joint_certificate(const Decomposition& parts,
                             const std::function<WordSpan(std::size_t)>& certificate_of,
                             StateWriter& writer);
/// The packed certificate of each subproblem. Throws `Error` if the arrays do not fit them.
std::vector<Words> read_joint_certificate(const Decomposition& parts, const StateReader& reader);

}  // namespace trifix
