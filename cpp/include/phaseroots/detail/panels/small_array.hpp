// An Eigen array that keeps a short list of numbers inside itself, and only a long one on the heap.
#pragma once

#include <algorithm>
#include <cstddef>
#include <new>
#include <utility>

#include "phaseroots/detail/panels/linear_algebra.hpp"

namespace phaseroots::detail::panels {

/// Plain memory, read as an array.
using ArrayView = Eigen::Map<const Eigen::ArrayXd>;

/// Aligned as Eigen's own arrays are, so that no result depends on where an array happens to lie.
using AlignedView = Eigen::Map<Eigen::ArrayXd, Eigen::AlignedMax>;

/// It is used as an Eigen::ArrayXd is: it owns its numbers, and takes the size of what is assigned to it.
template <int capacity>
class SmallArray : public AlignedView {
 public:
  SmallArray() : SmallArray(0) {}

  /// The numbers are not set.
  explicit SmallArray(Eigen::Index size) : AlignedView(size <= capacity ? inside_ : allocate(size), size) {}

  SmallArray(const double* numbers, Eigen::Index size) : SmallArray(size) {
    std::copy_n(numbers, size, data());
  }

  template <class Expression>
  SmallArray(const Eigen::DenseBase<Expression>& expression)  // NOLINT(google-explicit-constructor)
      : SmallArray(expression.size()) {
    AlignedView::operator=(expression);
  }

  // NOLINTNEXTLINE(bugprone-copy-constructor-init): the view must show this array's own numbers.
  SmallArray(const SmallArray& other) : SmallArray(other.data(), other.size()) {}
  SmallArray(SmallArray&& other) noexcept : SmallArray(0) { take(other); }
  ~SmallArray() { release(); }

  SmallArray& operator=(const SmallArray& other) {
    if (this == &other) return *this;
    resize(other.size());
    std::copy_n(other.data(), other.size(), data());
    return *this;
  }

  SmallArray& operator=(SmallArray&& other) noexcept {
    if (this == &other) return *this;
    release();
    take(other);
    return *this;
  }

  template <class Expression>
  SmallArray& operator=(const Eigen::DenseBase<Expression>& expression) {
    if (expression.size() != size()) return *this = SmallArray(expression);
    AlignedView::operator=(expression);
    return *this;
  }

  /// The numbers are lost if the size changes.
  void resize(Eigen::Index new_size) {  // NOLINT(bugprone-derived-method-shadowing-base-method)
    if (new_size == size()) return;
    double* const numbers = new_size <= capacity ? inside_ : allocate(new_size);
    release();
    point_at(numbers, new_size);
  }

  void swap(SmallArray& other) noexcept { std::swap(*this, other); }

 private:
  static constexpr std::size_t alignment = std::max<std::size_t>(EIGEN_MAX_ALIGN_BYTES, alignof(double));

  static double* allocate(Eigen::Index size) {
    return Eigen::aligned_allocator<double>().allocate(static_cast<std::size_t>(size));
  }

  void release() {
    if (size() > capacity) Eigen::aligned_allocator<double>().deallocate(data(), size());
  }

  /// Eigen's documented way to move a view.
  void point_at(double* numbers, Eigen::Index size) {
    new (static_cast<AlignedView*>(this)) AlignedView(numbers, size);
  }

  void take(SmallArray& other) {
    const Eigen::Index size = other.size();
    if (size <= capacity) {
      point_at(inside_, size);
      std::copy_n(other.inside_, size, inside_);
    } else {
      point_at(other.data(), size);
      other.point_at(other.inside_, 0);
    }
  }

  alignas(alignment) double inside_[capacity];
};

}  // namespace phaseroots::detail::panels
