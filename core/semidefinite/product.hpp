// Products of dense matrices, with the same bits on every processor and thread count. A BLAS
// promises neither, as the order of its sums follows the width of the vectors and the caches.
#pragma once

#include "core/semidefinite/matrix.hpp"

namespace trifix {

struct ProductForm {
  bool transposes_left = false;
  bool only_lower = false;  ///< The product is symmetric, and its upper triangle is left undefined.
};

/// Sets `product` to left times right, over the first `depth` rows of `right`. Each entry is added
/// up in the order of those rows.
void multiply(const FloatMatrix& left, const FloatMatrix& right, std::size_t depth,
              FloatMatrix& product, ProductForm form = {});

void transpose(const FloatMatrix& matrix, FloatMatrix& transposed);

/// Of two rows of padded matrices.
float dot(const float* first, const float* second, std::size_t columns);

}  // namespace trifix
