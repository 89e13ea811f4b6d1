#include "core/verify/leaf_reader.hpp"

#include <array>
#include <cmath>

namespace trifix::verification {
namespace {

// Within these limits, a sum of products of entries is exact in 64 bits.
constexpr std::int64_t kLargestFactorEntry = 1 << 24;
constexpr std::uint64_t kMostFactorNodes = 1 << 14;
constexpr std::int64_t kLargestFactorExponent = 450;

// After any fault, all further numbers are 0.
class NumberReader {
 public:
  explicit NumberReader(std::span<const std::uint32_t> words) : words_(words) {}

  std::uint64_t up_to(std::uint64_t most) {
    std::uint64_t number = 0;
    for (unsigned shift = 0; is_sound_; shift += 7) {
      is_sound_ = next_ < 4 * words_.size() && shift < 56;
      if (!is_sound_) break;
      const std::uint64_t byte = (words_[next_ / 4] >> (8 * (next_ % 4))) & 255U;
      ++next_;
      number |= (byte & 127U) << shift;
      if (byte < 128) break;
    }
    is_sound_ = is_sound_ && number <= most;
    return is_sound_ ? number : 0;
  }
  std::int64_t signed_up_to(std::int64_t most) {
    const auto number = static_cast<std::int64_t>(up_to(2 * static_cast<std::uint64_t>(most)));
    return number % 2 == 0 ? number / 2 : -(number + 1) / 2;
  }
  /// Of things that take at least a byte each.
  std::size_t count() { return up_to(bytes_left()); }
  double real() {
    const auto digits = static_cast<double>(up_to(std::uint64_t{1} << 53));
    return std::ldexp(digits, static_cast<int>(signed_up_to(1100)));
  }

  [[nodiscard]] std::size_t bytes_left() const { return 4 * words_.size() - next_; }
  [[nodiscard]] bool is_sound() const { return is_sound_; }

 private:
  std::span<const std::uint32_t> words_;
  std::size_t next_ = 0;
  bool is_sound_ = true;
};

void read_cycle_rows(NumberReader& reader, Node nodes, MemoryState& rows) {
  auto& members = rows.integer_arrays["cycle_nodes"];
  auto& signs = rows.integer_arrays["cycle_signs"];
  auto& sizes = rows.integer_arrays["cycle_sizes"];
  auto& duals = rows.real_arrays["cycle_duals"];
  for (std::size_t left = reader.count(); left > 0 && reader.is_sound(); --left) {
    sizes.push_back(static_cast<std::uint32_t>(reader.up_to(nodes)));
    for (std::uint32_t place = 0; place < sizes.back(); ++place) {
      const std::uint64_t flagged = reader.up_to(2 * std::uint64_t{nodes} - 1);
      members.push_back(static_cast<Node>(flagged / 2));
      signs.push_back(flagged % 2);
    }
    duals.push_back(reader.real());
  }
}

void read_set_rows(NumberReader& reader, Node nodes, MemoryState& rows) {
  auto& members = rows.integer_arrays["partition_nodes"];
  auto& sizes = rows.integer_arrays["partition_sizes"];
  auto& duals = rows.real_arrays["partition_duals"];
  std::array<std::vector<Node>, 2> sets;
  for (std::size_t left = reader.count(); left > 0 && reader.is_sound(); --left) {
    for (std::uint64_t size = reader.up_to(nodes); size > 0; --size) {
      const std::uint64_t flagged = reader.up_to(2 * std::uint64_t{nodes} - 1);
      sets.at(flagged % 2).push_back(static_cast<Node>(flagged / 2));
    }
    for (std::vector<Node>& set : sets) {
      members.insert(members.end(), set.begin(), set.end());
      sizes.push_back(static_cast<std::uint32_t>(set.size()));
      set.clear();
    }
    duals.push_back(reader.real());
  }
}

}  // namespace

Real LeafMultipliers::product(std::size_t row, std::size_t column) const {
  const std::int32_t* const first = &factor[row * (row + 1) / 2];
  const std::int32_t* const second = &factor[column * (column + 1) / 2];
  std::int64_t sum = 0;
  for (std::size_t inner = 0; inner <= column; ++inner)
    sum += std::int64_t{first[inner]} * second[inner];
  return static_cast<Real>(sum) * std::ldexp(1.0, 2 * exponent);
}

std::optional<LeafMultipliers> read_leaf(std::span<const std::uint32_t> words, Node nodes) {
  LeafMultipliers leaf;
  leaf.rows.real_arrays = {{"dual_scale", {1}}, {"triangle_duals", {}}, {"perimeter_duals", {}}};
  leaf.rows.integer_arrays = {{"triangles", {}}, {"perimeters", {}}};
  if (words.empty()) return leaf;

  NumberReader reader(words);
  read_cycle_rows(reader, nodes, leaf.rows);
  read_set_rows(reader, nodes, leaf.rows);
  const std::size_t size = reader.up_to(kMostFactorNodes);
  for (std::size_t place = 0; place < size; ++place) {
    const auto u = static_cast<Node>(reader.up_to(nodes - 1));
    if (place > 0 && u <= leaf.factor_nodes.back()) return {};
    leaf.factor_nodes.push_back(u);
  }
  leaf.exponent = static_cast<int>(reader.signed_up_to(kLargestFactorExponent));
  if (size * (size + 1) / 2 > reader.bytes_left()) return {};
  leaf.factor.resize(size * (size + 1) / 2);
  for (std::int32_t& entry : leaf.factor)
    entry = static_cast<std::int32_t>(reader.signed_up_to(kLargestFactorEntry));
  if (!reader.is_sound() || reader.bytes_left() >= 4) return {};
  return leaf;
}

}  // namespace trifix::verification
