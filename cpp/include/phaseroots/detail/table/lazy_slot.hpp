// A value that is made when first needed, without a lock.
#pragma once

#include <atomic>
#include <memory>
#include <utility>

namespace phaseroots::detail::table {

/// Threads that race to fill a slot must make equal values: one is kept and the others are dropped. Having no
/// lock, a slot stays usable in a child that was forked at any moment.
template <class T>
class LazySlot {
 public:
  LazySlot() = default;
  LazySlot(const LazySlot&) = delete;
  LazySlot(LazySlot&&) = delete;
  LazySlot& operator=(const LazySlot&) = delete;
  LazySlot& operator=(LazySlot&&) = delete;
  ~LazySlot() { delete value_.load(); }

  /// The value, or null if there is none yet.
  [[nodiscard]] T* get() const { return value_.load(std::memory_order_acquire); }

  /// The value, which is make() if there was none.
  template <class Make>
  T& get(const Make& make) {
    if (T* const kept = get()) return *kept;
    std::unique_ptr<T> made(new T(make()));
    return *fill(std::move(made));
  }

  /// Keeps the value unless another came first, and returns the one that is kept.
  T* fill(std::unique_ptr<T> value) {
    T* kept = nullptr;
    return value_.compare_exchange_strong(kept, value.get(), std::memory_order_acq_rel) ? value.release()
                                                                                        : kept;
  }

 private:
  std::atomic<T*> value_{nullptr};
};

}  // namespace phaseroots::detail::table
