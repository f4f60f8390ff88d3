// Elements that are dear and need not be smooth in their index: each is computed when first read, and kept.
#pragma once

#include <array>
#include <atomic>
#include <cmath>
#include <functional>
#include <limits>
#include <memory>
#include <utility>

#include "phaseroots/detail/table/lazy_slot.hpp"
#include "phaseroots/detail/table/piece.hpp"

namespace phaseroots::detail::table {

/// Holds no lock, and memory only near the elements that were read.
class MemoTable {
 public:
  /// Computes element k, on any thread and always to the same bits. It calls the poll, which is never empty,
  /// every few milliseconds and lets whatever that throws pass.
  using Source = std::function<double(Index k, const Poll& poll)>;

  MemoTable(Index size, Source source) : size_(size), source_(std::move(source)) {}

  [[nodiscard]] Index size() const { return size_; }

  /// Element k. The poll may be empty.
  double at(Index k, const Poll& poll = {}) const {
    std::atomic<double>& kept = slot(k);
    double value = kept.load(std::memory_order_relaxed);
    if (!std::isnan(value)) return value;
    value = poll ? source_(k, poll) : source_(k, [] {});
    kept.store(value, std::memory_order_relaxed);
    return value;
  }

  /// Writes a strip, and returns the position in it of the first value that is infinite, or -1.
  [[nodiscard]] Index write(const Strip& strip) const {
    for (Index j = 0; j < strip.count; ++j) {
      const Strip one = strip.part(j, 1);
      strip.out[j] = one.sign * at(one.first);
      if (std::isinf(strip.out[j])) return j;
    }
    return -1;
  }

  [[nodiscard]] std::size_t bytes() const { return sizeof(*this) + nodes_ * sizeof(Node); }

 private:
  static constexpr Index block = 32;
  static constexpr Index branches = 8;

  /// One block of elements, in which NaN marks those not yet known.
  struct Node {
    Node() {
      for (auto& value : values)
        value.store(std::numeric_limits<double>::quiet_NaN(), std::memory_order_relaxed);
    }
    std::array<std::atomic<double>, block> values;
    std::array<LazySlot<Node>, branches> children;
  };

  /// The digits of a block's number, lowest first, are its path from the root.
  [[nodiscard]] std::atomic<double>& slot(Index k) const {
    Node* node = &root_;
    for (Index path = k / block; path > 0; path /= branches) {
      LazySlot<Node>& child = node->children[path % branches];
      node = child.get();
      if (node != nullptr) continue;
      node = child.fill(std::make_unique<Node>());
      ++nodes_;
    }
    return node->values[k % block];
  }

  Index size_;
  Source source_;
  mutable Node root_;
  mutable std::atomic<std::size_t> nodes_{0};
};

}  // namespace phaseroots::detail::table
