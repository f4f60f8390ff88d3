// A static that is made at its first use, without a lock.
#pragma once

#include <atomic>

#include "phaseroots/detail/config.hpp"

namespace phaseroots::detail {

/// The library's only kind of static that is not constexpr:
///
///     static Once<Tables> tables;
///     return tables.get([] { return Tables(); });
///
/// The compiler guards an ordinary static with a lock, which stays held for ever in a child that is forked
/// during the first use. A Once is initialised before the program starts, so it has no guard. Threads that
/// race must make equal values, of which one is kept. It is never destroyed, so a thread may outlive main.
template <class T>
class Once {
 public:
  template <class Make>
  T& get(const Make& make) {
    T* const kept = value_.load(std::memory_order_acquire);
    return kept != nullptr ? *kept : fill(make);
  }

 private:
  template <class Make>
  PHASEROOTS_OUT_OF_LINE T& fill(const Make& make) {
    T* const made = new T(make());
    T* kept = nullptr;
    if (value_.compare_exchange_strong(kept, made, std::memory_order_acq_rel)) return *made;
    delete made;
    return *kept;
  }

  std::atomic<T*> value_{nullptr};
};

}  // namespace phaseroots::detail
