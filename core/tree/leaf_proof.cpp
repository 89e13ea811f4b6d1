#include "core/tree/leaf_proof.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

namespace trifix {
namespace {

// Writes numbers in base 128, lowest digit first, with the high bit set on all digits but the last.
class NumberWriter {
 public:
  void add(std::uint64_t number) {
    for (; number >= 128; number >>= 7) add_byte(number % 128 + 128);
    add_byte(number);
  }
  void add_signed(std::int64_t number) {
    add(static_cast<std::uint64_t>(number < 0 ? -2 * number - 1 : 2 * number));
  }
  /// Of a positive number: its odd factor, and the exponent of its power of two.
  void add_real(double number) {
    int exponent = 0;
    const auto digits = static_cast<std::uint64_t>(std::ldexp(std::frexp(number, &exponent), 53));
    const int zeros = std::countr_zero(digits);
    add(digits >> zeros);
    add_signed(exponent - 53 + zeros);
  }

  Words take() { return std::move(words_); }

 private:
  void add_byte(std::uint64_t byte) {
    if (bytes_ % 4 == 0) words_.push_back(0);
    words_.back() |= static_cast<std::uint32_t>(byte << (8 * (bytes_++ % 4)));
  }

  Words words_;
  std::size_t bytes_ = 0;
};

void add_rows(const RowDuals& rows, NumberWriter& writer) {
  writer.add(std::ranges::count_if(rows.duals, [](double dual) { return dual > 0; }));
  std::size_t first = 0;
  for (std::size_t row = 0; row < rows.sizes.size(); first += rows.sizes[row++]) {
    if (!(rows.duals[row] > 0)) continue;
    writer.add(rows.sizes[row]);
    for (std::size_t at = first; at < first + rows.sizes[row]; ++at)
      writer.add(2 * std::uint64_t{rows.nodes[at]} + rows.flags[at]);
    writer.add_real(rows.duals[row]);
  }
}

void add_as_cycles(const TripletDuals& triplets, std::uint32_t other_signs, RowDuals& cycles) {
  cycles.nodes.insert(cycles.nodes.end(), triplets.nodes.begin(), triplets.nodes.end());
  for (const double dual : triplets.duals) {
    cycles.flags.insert(cycles.flags.end(), {1, other_signs, other_signs});
    cycles.sizes.push_back(3);
    cycles.duals.push_back(dual);
  }
}

}  // namespace

LeafProof leaf_proof_of(Multipliers multipliers) {
  LeafProof proof{std::move(multipliers.cycles), std::move(multipliers.partitions)};
  add_as_cycles(multipliers.triangles, 0, proof.cycles);
  add_as_cycles(multipliers.perimeters, 1, proof.cycles);
  return proof;
}

Words encode(const LeafProof& proof) {
  NumberWriter writer;
  add_rows(proof.cycles, writer);
  add_rows(proof.partitions, writer);
  writer.add(proof.factor.nodes.size());
  for (const Node u : proof.factor.nodes) writer.add(u);
  writer.add_signed(proof.factor.exponent);
  for (const std::int32_t entry : proof.factor.entries) writer.add_signed(entry);
  return writer.take();
}

}  // namespace trifix
