// A dense matrix that the vector kernels can run over without a remainder.
#pragma once

#include <algorithm>
#include <boost/align/aligned_allocator.hpp>
#include <cstddef>
#include <vector>

namespace trifix {

/// Both of its sides are padded with zeros to a multiple of `kBlock`.
template <typename T>
class PaddedMatrix {
 public:
  static constexpr std::size_t kBlock = 16;
  static std::size_t padded(std::size_t size) { return (size + kBlock - 1) / kBlock * kBlock; }

  PaddedMatrix() = default;
  PaddedMatrix(std::size_t rows, std::size_t columns) { reset(rows, columns); }

  /// Gives it this shape, and sets all entries to 0.
  void reset(std::size_t rows, std::size_t columns) {
    rows_ = rows;
    columns_ = columns;
    // An odd number of cache lines spreads a column over all sets of the cache.
    stride_ = padded(columns) | kBlock;
    entries_.assign(std::max(padded(rows), kBlock) * stride_, T{});
  }
  /// The same, but it keeps the entries if it has this shape already.
  void reshape(std::size_t rows, std::size_t columns) {
    if (rows != rows_ || columns != columns_) reset(rows, columns);
  }

  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] std::size_t columns() const { return columns_; }
  [[nodiscard]] std::size_t stride() const { return stride_; }
  T* operator[](std::size_t row) { return entries_.data() + row * stride_; }
  const T* operator[](std::size_t row) const { return entries_.data() + row * stride_; }

  /// Copies the lower triangle of a square matrix to the upper one.
  void mirror() {
    for (std::size_t first = 0; first < rows_; first += kBlock) {
      const std::size_t last = std::min(first + kBlock, rows_);
      for (std::size_t column = 0; column < last; ++column) {
        T* const target = (*this)[column];
        for (std::size_t row = std::max(first, column + 1); row < last; ++row)
          target[row] = (*this)[row][column];
      }
    }
  }

 private:
  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
  std::size_t stride_ = 0;
  std::vector<T, boost::alignment::aligned_allocator<T, 64>> entries_;
};

using FloatMatrix = PaddedMatrix<float>;

}  // namespace trifix
