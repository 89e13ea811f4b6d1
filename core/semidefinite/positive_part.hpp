// Follows the positive part of a symmetric matrix that changes a little from step to step. A whole
// eigendecomposition at each step would take most of a node's time, and there are two ways round
// it.
//
// Where the part has low rank, this keeps a basis of the positive eigenvectors and a few more. A
// step moves each of them along its residual, and solves the small eigenproblem in their span.
// Rontsis, Goulart and Nakatsukasa (2022) show that ADMM converges with such inexact projections.
//
// Otherwise it decomposes the matrix now and then. In between it uses the derivative of the
// projection at that matrix, by the formula of Daleckii and Krein, which takes four products.
#pragma once

#include <vector>

#include "core/data/random.hpp"
#include "core/semidefinite/matrix.hpp"

namespace trifix {

class PositivePart {
 public:
  /// Starts from these rows, which need be neither orthogonal nor independent.
  PositivePart(FloatMatrix basis, Random random);

  /// Sets the lower triangle of `part`, from both triangles of `matrix`. With a whole basis, a
  /// `careful` step is exact and costs several times as much.
  void project(const FloatMatrix& matrix, bool careful, FloatMatrix& part);
  [[nodiscard]] bool is_whole() const { return basis_.rows() == basis_.columns(); }

  /// Orthonormal rows, in the order of the falling `values`.
  [[nodiscard]] const FloatMatrix& basis() const { return basis_; }
  [[nodiscard]] const std::vector<float>& values() const { return values_; }
  [[nodiscard]] std::size_t rank() const;
  /// The work so far, in the steps of `SearchLimits`.
  [[nodiscard]] double steps() const { return steps_; }

 private:
  void fit_basis_to_rank();
  /// Makes the rows from `first` on orthonormal. One that depends on the others becomes random.
  void orthonormalise(std::size_t first);
  void move_along_residuals(const FloatMatrix& matrix);
  void refine(const FloatMatrix& matrix);
  void decompose(const FloatMatrix& matrix);
  void extrapolate(const FloatMatrix& matrix, FloatMatrix& part);

  FloatMatrix basis_;
  std::vector<float> values_;
  Random random_;
  double steps_ = 0;

  FloatMatrix positive_;  // The rows of a whole basis whose values are positive.
  FloatMatrix images_;    // The basis times the matrix.
  FloatMatrix transposed_;
  FloatMatrix projected_;
  FloatMatrix gram_;
  FloatMatrix rotation_;
  FloatMatrix residuals_;
  FloatMatrix scratch_;
};

/// Sets the lower triangle of `sum` to that of the sum of value v v', over the rows v of `vectors`
/// whose values are positive. Those come first.
void expand_positive(const FloatMatrix& vectors, const std::vector<float>& values,
                     FloatMatrix& scratch, FloatMatrix& sum);

}  // namespace trifix
