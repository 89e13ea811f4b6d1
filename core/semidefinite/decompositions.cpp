#include "core/semidefinite/decompositions.hpp"

// Eigen must not choose its blocks by the caches or the threads, or the bits would follow those.
#define EIGEN_NO_CPUID
#define EIGEN_DONT_PARALLELIZE
// A program that uses Eigen itself may compile it otherwise, and the linker would mix the two.
#define Eigen trifix_eigen  // NOLINT(readability-identifier-naming)
#include <Eigen/Eigenvalues>

namespace trifix {
namespace {

Eigen::MatrixXf lower_triangle(const FloatMatrix& matrix) {
  const auto size = static_cast<Eigen::Index>(matrix.rows());
  Eigen::MatrixXf lower = Eigen::MatrixXf::Zero(size, size);
  for (Eigen::Index row = 0; row < size; ++row) {
    for (Eigen::Index column = 0; column <= row; ++column) lower(row, column) = matrix[row][column];
  }
  return lower;
}

bool take_solution(const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXf>& solver,
                   std::vector<float>& values, FloatMatrix& vectors) {
  if (solver.info() != Eigen::Success || !solver.eigenvectors().allFinite()) return false;
  const auto size = static_cast<std::size_t>(solver.eigenvalues().size());
  values.resize(size);
  vectors.reshape(size, size);
  for (std::size_t rank = 0; rank < size; ++rank) {
    const auto column = static_cast<Eigen::Index>(size - 1 - rank);
    values[rank] = solver.eigenvalues()[column];
    std::copy_n(solver.eigenvectors().col(column).data(), size, vectors[rank]);
  }
  return true;
}

}  // namespace

bool solve_eigenproblem(const FloatMatrix& matrix, const FloatMatrix* gram,
                        std::vector<float>& values, FloatMatrix& vectors) {
  using Plain = Eigen::SelfAdjointEigenSolver<Eigen::MatrixXf>;
  using Generalised = Eigen::GeneralizedSelfAdjointEigenSolver<Eigen::MatrixXf>;
  const Eigen::MatrixXf lower = lower_triangle(matrix);
  return gram == nullptr
             ? take_solution(Plain(lower), values, vectors)
             : take_solution(Generalised(lower, lower_triangle(*gram)), values, vectors);
}

bool factor_shifted(const FloatMatrix& matrix, float shift, FloatMatrix& factor) {
  Eigen::MatrixXf shifted = lower_triangle(matrix);
  shifted.diagonal().array() += shift;
  const Eigen::LLT<Eigen::MatrixXf> cholesky(shifted);
  if (cholesky.info() != Eigen::Success || !cholesky.matrixLLT().allFinite()) return false;
  factor.reshape(matrix.rows(), matrix.rows());
  for (Eigen::Index row = 0; row < shifted.rows(); ++row) {
    for (Eigen::Index column = 0; column <= row; ++column)
      factor[row][column] = cholesky.matrixLLT()(row, column);
  }
  return true;
}

}  // namespace trifix
