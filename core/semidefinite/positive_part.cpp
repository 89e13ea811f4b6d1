#include "core/semidefinite/positive_part.hpp"

#include <cmath>
#include <utility>

#include "core/semidefinite/decompositions.hpp"
#include "core/semidefinite/product.hpp"

namespace trifix {
namespace {

// The basis has this many vectors beyond the rank, and this share of it. New positive directions
// appear among those, and with fewer the proofs lose much to what the basis has missed.
constexpr double kSpareVectors = 4;
constexpr double kSpareShare = 0.3;
// A whole basis is quicker up to this size, and wherever a third of it would be needed.
constexpr std::size_t kMostIfAlwaysWhole = 128;
// A residual below this is noise, and need not be orthogonal to the basis.
constexpr float kLeastResidual = 1e-5F;

constexpr double kStepsPerProduct = 0.0025;
constexpr double kStepsPerCubedVector = 0.05;
constexpr double kStepsPerSquaredVector = 3;

std::size_t count_positive(const std::vector<float>& values) {
  return static_cast<std::size_t>(
      std::ranges::count_if(values, [](float value) { return value > 0; }));
}

bool is_better_whole(std::size_t vectors, std::size_t size) {
  return size <= kMostIfAlwaysWhole || 3 * vectors >= size;
}

double steps_of_eigenproblem(std::size_t size) {
  const auto n = static_cast<double>(size);
  return (kStepsPerCubedVector * n + kStepsPerSquaredVector) * n * n;
}

void add_multiple(float* target, float factor, const float* source, std::size_t columns) {
  for (std::size_t column = 0; column < columns; ++column)
    target[column] += factor * source[column];
}

}  // namespace

PositivePart::PositivePart(FloatMatrix basis, Random random)
    : basis_(std::move(basis)), random_(random) {
  const std::size_t size = basis_.columns();
  if (is_better_whole(basis_.rows(), size)) {
    basis_.reset(size, size);
  } else {
    orthonormalise(0);
  }
}

std::size_t PositivePart::rank() const {
  return count_positive(values_);
}

void PositivePart::orthonormalise(std::size_t first) {
  const std::size_t size = basis_.columns();
  for (std::size_t row = first; row < basis_.rows();) {
    float* const own = basis_[row];
    const float before = dot(own, own, size);
    for (std::size_t other = 0; other < row; ++other)
      add_multiple(own, -dot(own, basis_[other], size), basis_[other], size);
    const float after = dot(own, own, size);
    steps_ += 0.03 * static_cast<double>(row * size);
    if (!(after > 1e-8F * before && after > 1e-30F && after < 1e30F)) {
      std::generate_n(own, size, [&] { return static_cast<float>(random_.between(-1, 1)); });
      continue;
    }
    const float scale = 1 / std::sqrt(after);
    for (std::size_t column = 0; column < size; ++column) own[column] *= scale;
    // After much cancellation, the row takes another turn.
    if (after > 0.1F * before) ++row;
  }
}

void PositivePart::fit_basis_to_rank() {
  const std::size_t held = basis_.rows();
  const double spare = kSpareVectors + kSpareShare * static_cast<double>(rank());
  const std::size_t wanted = rank() + static_cast<std::size_t>(spare);
  if (values_.empty() || (wanted <= held && held <= wanted + 2)) return;
  if (is_better_whole(wanted, basis_.columns())) {
    values_.clear();
    return basis_.reset(basis_.columns(), basis_.columns());
  }
  scratch_.reset(wanted, basis_.columns());
  std::copy(basis_[0], basis_[std::min(held, wanted)], scratch_[0]);
  std::swap(basis_, scratch_);
  orthonormalise(held);
}

// Each vector moves to the best direction in the plane that it spans with its residual. It turns by
// at most 45 degrees, which keeps the basis well conditioned.
void PositivePart::move_along_residuals(const FloatMatrix& matrix) {
  const std::size_t size = basis_.columns();
  transpose(basis_, transposed_);
  multiply(images_, transposed_, size, projected_);
  multiply(projected_, basis_, basis_.rows(), residuals_);
  for (std::size_t row = 0; row < basis_.rows(); ++row) {
    for (std::size_t column = 0; column < size; ++column)
      residuals_[row][column] = images_[row][column] - residuals_[row][column];
  }
  multiply(residuals_, matrix, size, scratch_);
  const float noise = kLeastResidual * (1 + std::abs(projected_[0][0]));
  for (std::size_t row = 0; row < basis_.rows(); ++row) {
    const float squared = dot(residuals_[row], residuals_[row], size);
    const float length = std::sqrt(squared);
    if (!(length > noise)) continue;
    const float half_gap =
        (projected_[row][row] - dot(residuals_[row], scratch_[row], size) / squared) / 2;
    const float tangent =
        half_gap > 0 ? length / (half_gap + std::sqrt(half_gap * half_gap + squared)) : 1;
    add_multiple(basis_[row], tangent / length, residuals_[row], size);
    add_multiple(images_[row], tangent / length, scratch_[row], size);
  }
}

void PositivePart::refine(const FloatMatrix& matrix) {
  const std::size_t size = basis_.columns();
  multiply(basis_, matrix, size, images_);
  move_along_residuals(matrix);
  transpose(basis_, transposed_);
  multiply(images_, transposed_, size, projected_, {.only_lower = true});
  multiply(basis_, transposed_, size, gram_, {.only_lower = true});
  if (solve_eigenproblem(projected_, &gram_, values_, rotation_)) {
    multiply(rotation_, basis_, basis_.rows(), scratch_);
    std::swap(basis_, scratch_);
  } else {
    values_.assign(basis_.rows(), 0);
    orthonormalise(0);
  }
  const auto n = static_cast<double>(size);
  const auto k = static_cast<double>(basis_.rows());
  steps_ += kStepsPerProduct * n * k * (2.5 * n + 4 * k) + 0.3 * n * k +
            steps_of_eigenproblem(basis_.rows());
}

void PositivePart::decompose(const FloatMatrix& matrix) {
  if (!solve_eigenproblem(matrix, nullptr, values_, basis_)) values_.assign(basis_.rows(), 0);
  transpose(basis_, transposed_);
  positive_.reset(rank(), basis_.columns());
  std::copy(basis_[0], basis_[positive_.rows()], positive_[0]);
  steps_ += steps_of_eigenproblem(basis_.rows());
}

// In the basis of the last decomposition, the derivative keeps the block of the positive values,
// drops that of the others, and scales each entry between the two. This forms half of the result,
// and adds its transpose.
void PositivePart::extrapolate(const FloatMatrix& matrix, FloatMatrix& part) {
  const std::size_t size = basis_.columns();
  const std::size_t rank = positive_.rows();
  multiply(positive_, matrix, size, images_);
  multiply(images_, transposed_, size, projected_);
  for (std::size_t row = 0; row < rank; ++row) {
    float* const entries = projected_[row];
    const float value = values_[row];
    for (std::size_t column = 0; column < rank; ++column) entries[column] /= 2;
    for (std::size_t column = rank; column < size; ++column)
      entries[column] *= value / (value - values_[column]);
  }
  multiply(projected_, basis_, size, images_);
  multiply(positive_, images_, rank, part, {.transposes_left = true});
  for (std::size_t row = 0; row < size; ++row) {
    for (std::size_t column = 0; column <= row; ++column) part[row][column] += part[column][row];
  }
  steps_ += 4 * kStepsPerProduct * static_cast<double>(rank * size * size);
}

void PositivePart::project(const FloatMatrix& matrix, bool careful, FloatMatrix& part) {
  if (!is_whole()) fit_basis_to_rank();
  if (is_whole() && !careful && !values_.empty()) return extrapolate(matrix, part);
  if (is_whole()) {
    decompose(matrix);
  } else {
    refine(matrix);
  }
  expand_positive(basis_, values_, residuals_, part);
}

void expand_positive(const FloatMatrix& vectors, const std::vector<float>& values,
                     FloatMatrix& scratch, FloatMatrix& sum) {
  const std::size_t rank = count_positive(values);
  scratch.reshape(vectors.rows(), vectors.columns());
  for (std::size_t row = 0; row < rank; ++row) {
    for (std::size_t column = 0; column < vectors.columns(); ++column)
      scratch[row][column] = values[row] * vectors[row][column];
  }
  multiply(scratch, vectors, rank, sum, {.transposes_left = true, .only_lower = true});
}

}  // namespace trifix
