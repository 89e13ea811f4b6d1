// Decodes the proof of a leaf. docs/certificate.md defines its bytes.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/data/state_views.hpp"
#include "core/verify/multipliers.hpp"

namespace trifix::verification {

struct LeafMultipliers {
  MemoryState rows;                  ///< As the arrays that `Multipliers` reads and checks.
  std::vector<Node> factor_nodes{};  ///< In increasing order.
  std::vector<std::int32_t> factor{};
  int exponent = 0;

  /// An entry of the factor's product with its transpose, where `column` is at most `row`.
  [[nodiscard]] Real product(std::size_t row, std::size_t column) const;
};

/// Nothing if the bytes are malformed.
std::optional<LeafMultipliers> read_leaf(std::span<const std::uint32_t> words, Node nodes);

}  // namespace trifix::verification
