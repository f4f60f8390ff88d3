// Piecewise tables as a flat list of doubles, for storage. A change to what is written needs a new format.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "phaseroots/detail/panels/piecewise.hpp"

namespace phaseroots::detail::panels {

/// Format 2 added origins, intervals that reach past the segments, and the scales and places of roots.
inline constexpr int newest_format = 2;

class Writer {
 public:
  /// Appends numbers, panels and series. A series is its length and then its coefficients.
  template <class... Fields>
  void write(const Fields&... fields) {
    (put(fields), ...);
  }

  [[nodiscard]] std::vector<double> take() { return std::move(numbers_); }

 private:
  void put(double number) { numbers_.push_back(number); }
  void put(int number) { numbers_.push_back(number); }
  void put(std::size_t count) { numbers_.push_back(static_cast<double>(count)); }
  void put(const DoubleDouble& number) { write(number.hi, number.lo); }
  void put(const Panel& panel) { write(panel.lo, panel.hi); }
  void put(const AlignedView& series) {
    put(static_cast<std::size_t>(series.size()));
    numbers_.insert(numbers_.end(), series.begin(), series.end());
  }

  std::vector<double> numbers_;
};

/// Reads what a Writer wrote, and throws std::invalid_argument at anything it could not have written.
class Reader {
 public:
  /// `poll` is called once a panel, and may throw to stop the reading.
  explicit Reader(
      std::vector<double> numbers, std::function<void()> poll = [] {}, int format = newest_format)
      : numbers_(std::move(numbers)), poll_(std::move(poll)), format_(format) {}

  [[nodiscard]] int format() const { return format_; }

  static void require(bool condition, const char* fault) {
    if (!condition) throw std::invalid_argument(std::string("the stored tables are corrupt: ") + fault);
  }

  /// A number that may have overflowed.
  double extended() {
    require(position_ < numbers_.size(), "they end too soon");
    require(!std::isnan(numbers_[position_]), "they hold a NaN");
    return numbers_[position_++];
  }

  double number() {
    const double value = extended();
    require(std::isfinite(value), "they hold an infinity");
    return value;
  }

  int whole(int least, int most) {
    const double value = number();
    require(least <= value && value <= most && value == std::floor(value), "a count is out of range");
    return static_cast<int>(value);
  }

  /// The length of a list, which cannot exceed what is left to read.
  int count(int least) {
    return whole(least, static_cast<int>(std::min<std::size_t>(numbers_.size() - position_, 1U << 30)));
  }

  int sign() {
    const int value = whole(-1, 1);
    require(value != 0, "a direction is 0");
    return value;
  }

  DoubleDouble wide() { return {number(), number()}; }

  Panel panel() {
    poll_();
    const Panel result{number(), number()};
    require(result.lo < result.hi && std::isfinite(result.width()), "a panel is empty");
    return result;
  }

  Series series() {
    Series result(count(1));
    for (double& coefficient : result) coefficient = number();
    return result;
  }

  /// The series of a frequency.
  Series positive_series() {
    Series result = series();
    require(ChebyshevGrid::of(greatest_order).values(result).minCoeff() > 0, "a frequency is not positive");
    return result;
  }

  void finish() const { require(position_ == numbers_.size(), "they go on too long"); }

 private:
  std::vector<double> numbers_;
  std::function<void()> poll_;
  int format_;
  std::size_t position_ = 0;
};

}  // namespace phaseroots::detail::panels
