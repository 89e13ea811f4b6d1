#include "core/semidefinite/product.hpp"

#include <array>
#include <numeric>

#include "parallel/loops.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/semidefinite/product.cpp"
#include <hwy/foreach_target.h>  // Must come before highway.h.

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace trifix::HWY_NAMESPACE {
namespace products {

namespace hn = hwy::HWY_NAMESPACE;

// One block of columns of the product. Eight of its rows at a time stay in registers.
void multiply_columns(const FloatMatrix& left, const FloatMatrix& right, std::size_t depth,
                      FloatMatrix& product, ProductForm form, std::size_t first_column) {
  const hn::CappedTag<float, FloatMatrix::kBlock> tag;
  const std::size_t down = form.transposes_left ? 1 : left.stride();
  const std::size_t along = form.transposes_left ? left.stride() : 1;
  const std::size_t end = first_column + FloatMatrix::kBlock;
  for (std::size_t row = form.only_lower ? first_column : 0; row < product.rows(); row += 8) {
    for (std::size_t column = first_column; column < end; column += hn::Lanes(tag)) {
      auto sum0 = hn::Zero(tag);
      auto sum1 = sum0;
      auto sum2 = sum0;
      auto sum3 = sum0;
      auto sum4 = sum0;
      auto sum5 = sum0;
      auto sum6 = sum0;
      auto sum7 = sum0;
      const float* factors = left[0] + row * down;
      for (std::size_t inner = 0; inner < depth; ++inner, factors += along) {
        const auto values = hn::Load(tag, right[inner] + column);
        sum0 = hn::Add(sum0, hn::Mul(values, hn::Set(tag, factors[0])));
        sum1 = hn::Add(sum1, hn::Mul(values, hn::Set(tag, factors[down])));
        sum2 = hn::Add(sum2, hn::Mul(values, hn::Set(tag, factors[2 * down])));
        sum3 = hn::Add(sum3, hn::Mul(values, hn::Set(tag, factors[3 * down])));
        sum4 = hn::Add(sum4, hn::Mul(values, hn::Set(tag, factors[4 * down])));
        sum5 = hn::Add(sum5, hn::Mul(values, hn::Set(tag, factors[5 * down])));
        sum6 = hn::Add(sum6, hn::Mul(values, hn::Set(tag, factors[6 * down])));
        sum7 = hn::Add(sum7, hn::Mul(values, hn::Set(tag, factors[7 * down])));
      }
      hn::Store(sum0, tag, product[row] + column);
      hn::Store(sum1, tag, product[row + 1] + column);
      hn::Store(sum2, tag, product[row + 2] + column);
      hn::Store(sum3, tag, product[row + 3] + column);
      hn::Store(sum4, tag, product[row + 4] + column);
      hn::Store(sum5, tag, product[row + 5] + column);
      hn::Store(sum6, tag, product[row + 6] + column);
      hn::Store(sum7, tag, product[row + 7] + column);
    }
  }
}

}  // namespace products

void multiply_block(const FloatMatrix& left, const FloatMatrix& right, std::size_t depth,
                    FloatMatrix& product, ProductForm form, std::size_t block) {
  products::multiply_columns(left, right, depth, product, form, block * FloatMatrix::kBlock);
}

}  // namespace trifix::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace trifix {

HWY_EXPORT(multiply_block);

void multiply(const FloatMatrix& left, const FloatMatrix& right, std::size_t depth,
              FloatMatrix& product, ProductForm form) {
  constexpr std::size_t kProductsPerTask = 1'000'000;
  product.reshape(form.transposes_left ? left.columns() : left.rows(), right.columns());
  const std::size_t per_block = FloatMatrix::kBlock * product.rows() * depth + 1;
  parallel::for_indices(FloatMatrix::padded(right.columns()) / FloatMatrix::kBlock,
                        kProductsPerTask / per_block + 1, [&](std::size_t block) {
                          HWY_DYNAMIC_DISPATCH(multiply_block)
                          (left, right, depth, product, form, block);
                        });
}

void transpose(const FloatMatrix& matrix, FloatMatrix& transposed) {
  transposed.reshape(matrix.columns(), matrix.rows());
  for (std::size_t column = 0; column < matrix.columns(); ++column) {
    float* const target = transposed[column];
    for (std::size_t row = 0; row < matrix.rows(); ++row) target[row] = matrix[row][column];
  }
}

float dot(const float* first, const float* second, std::size_t columns) {
  std::array<float, FloatMatrix::kBlock> sums{};
  for (std::size_t column = 0; column < columns; column += sums.size()) {
    for (std::size_t lane = 0; lane < sums.size(); ++lane)
      sums[lane] += first[column + lane] * second[column + lane];
  }
  return std::accumulate(sums.begin(), sums.end(), 0.0F);
}

}  // namespace trifix
#endif
