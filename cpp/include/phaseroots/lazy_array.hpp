// An array of up to 10^15 doubles that are computed when read.
#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "phaseroots/simd_level.hpp"
#include "phaseroots/types.hpp"

namespace phaseroots {

class LazyArray;

namespace detail::table {
class Runs;
/// Reads the same range of two arrays of one size, sampling the roots once for both.
void read_pair(const LazyArray& first, const LazyArray& second, Index start, Index stop, double* first_out,
               double* second_out, int threads);
}  // namespace detail::table

/// Copies are cheap and share their tables. Any number of threads may read at once, and an element has the
/// same bits however it is read. `threads = 0` follows OpenMP's setting. An index outside the array throws
/// std::out_of_range, and an element too large for a double throws std::overflow_error.
class LazyArray {
 public:
  /// An empty array.
  LazyArray();
  explicit LazyArray(std::shared_ptr<const detail::table::Runs> runs);

  [[nodiscard]] Index size() const;
  double operator[](Index i) const;

  /// Whether the elements are known to ascend, to within their errors.
  [[nodiscard]] bool ascending() const;

  /// The same elements, last first.
  [[nodiscard]] LazyArray reversed() const;

  /// Writes the elements from `start` up to, but not including, `stop`. `poll` is called only while
  /// elements are solved for one by one, as eigenvalues may be.
  void read(Index start, Index stop, double* out, int threads = 0, const Poll& poll = {}) const;

  /// out[j] = (*this)[indices[j]].
  void gather(const Index* indices, Index count, double* out, int threads = 0, const Poll& poll = {}) const;

  [[nodiscard]] std::vector<double> to_vector(int threads = 0) const;

  /// The memory of the tables fitted so far, which the other arrays of the same object share.
  [[nodiscard]] std::size_t table_bytes() const;

 private:
  friend void detail::table::read_pair(const LazyArray& first, const LazyArray& second, Index start,
                                       Index stop, double* first_out, double* second_out, int threads);

  std::shared_ptr<const detail::table::Runs> runs_;
};

}  // namespace phaseroots

#if !defined(PHASEROOTS_COMPILED)
#include "phaseroots/detail/hide_macros.hpp"
#include "phaseroots/detail/table/lazy_array.ipp"
#include "phaseroots/detail/restore_macros.hpp"
#endif
