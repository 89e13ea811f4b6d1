// The factorisations that trifix takes from Eigen. Each reads the lower triangles of its matrices.
#pragma once

#include <vector>

#include "core/semidefinite/matrix.hpp"

namespace trifix {

/// Solves `matrix` v = λ `gram` v, where `gram` is positive definite, or null for the identity. The
/// values come in falling order, and the vectors as the rows of `vectors`. Returns false if it
/// fails.
bool solve_eigenproblem(const FloatMatrix& matrix, const FloatMatrix* gram,
                        std::vector<float>& values, FloatMatrix& vectors);

/// Sets the lower triangle of `factor` to Cholesky's factor of the matrix with `shift` added to its
/// diagonal. Returns false if that is not positive definite.
bool factor_shifted(const FloatMatrix& matrix, float shift, FloatMatrix& factor);

}  // namespace trifix
