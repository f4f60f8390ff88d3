// The OpenMP loop for items that are dear and uneven, which the caller can interrupt.
#pragma once

#include <atomic>
#include <chrono>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>

#include "phaseroots/detail/table/team.hpp"
#include "phaseroots/types.hpp"

namespace phaseroots::detail::table {

/// The work on one item. It calls the poll, which is never empty, every few milliseconds and lets whatever
/// that throws pass. An item that was stopped so may be begun again, so it should store only a whole result.
using ItemBody = std::function<void(Index item, const Poll& poll)>;

/// Leaves an item whose result is not wanted now. It is no std::exception, so that a body does not catch it.
struct Abandoned {};
[[noreturn]] inline void abandon() { throw Abandoned(); }  // NOLINT(bugprone-std-exception-baseclass)

/// Items that threads take in order, each as it becomes free.
class SharedItems {
 public:
  SharedItems(Index first, Index count, const ItemBody& body) : body_(body), next_(first), limit_(count) {}

  /// Works until no item is left. `interrupt` is the caller's poll on the caller's thread, or else empty.
  void work(const Poll& interrupt) {
    ++busy_;
    for (Index item = next_++; item < limit_; item = next_++) {
      const Poll poll = [&] {
        look(interrupt);
        if (item >= limit_) abandon();
      };
      try {
        poll();
        body_(item, poll);
      } catch (const Abandoned&) {
        break;
      } catch (...) {
        fail(item);
      }
    }
    --busy_;
    // OpenMP's own barrier would leave the caller deaf while the others finish.
    for (const auto start = Team::Clock::now(); interrupt && busy_ > 0;) {
      look(interrupt);
      std::this_thread::sleep_for(
          std::min<Team::Clock::duration>((Team::Clock::now() - start) / 8, longest_nap));
    }
  }

  void rethrow() const {
    if (error_) std::rethrow_exception(error_);
  }

 private:
  /// A waiting caller naps for an eighth of the time that it has waited, and at most this long.
  static constexpr std::chrono::milliseconds longest_nap{10};

  void look(const Poll& interrupt) {
    try {
      if (interrupt && limit_ >= 0) interrupt();
    } catch (...) {
      fail(-1);
    }
  }

  /// Later items are abandoned and earlier ones go on, so the error that is kept does not depend on timing.
  void fail(Index item) {
    const std::lock_guard<std::mutex> lock(guard_);
    if (item >= limit_) return;
    limit_ = item;
    error_ = std::current_exception();
  }

  const ItemBody& body_;
  std::atomic<Index> next_;
  std::atomic<Index> limit_;  // No item from this one on is wanted.
  std::atomic<int> busy_{0};
  std::mutex guard_;
  std::exception_ptr error_;
};

/// Unless threads are asked for, the caller works alone for about as long as it can take to wake them.
inline constexpr std::chrono::milliseconds head_start{3};

/// Works on the items in order and returns how many are done: all, or fewer if `sharing` and the head start
/// ends with two or more left. A long item is then abandoned, or a pair of them would never be shared.
inline Index work_alone(Index count, bool sharing, const Poll& interrupt, const ItemBody& body) {
  const auto deadline = Team::Clock::now() + head_start;
  Index item = 0;
  const Poll poll = [&] {
    if (interrupt) interrupt();
    if (sharing && item + 1 < count && Team::Clock::now() > deadline) abandon();
  };
  try {
    for (; item < count; ++item) {
      poll();
      body(item, poll);
    }
  } catch (const Abandoned&) {
    if (!sharing) throw;  // It comes from the poll of an enclosing loop.
  }
  return item;
}

/// Calls body(item, poll) for each item of [0, count), on several threads from two items up. `interrupt` may
/// be empty; it is called often, and only on the calling thread. What it throws ends the loop at the next
/// poll of each body and is rethrown. If bodies throw, the first item's exception is rethrown.
inline void for_each_item(Index count, int threads, const Poll& interrupt, const ItemBody& body) {
  const bool sharing = thread_count(count, 1, threads) > 1;
  const Index done = sharing && threads > 0 ? 0 : work_alone(count, sharing, interrupt, body);
  if (done == count) return;
  SharedItems items(done, count, body);
  const Poll deaf;
  const std::thread::id caller = std::this_thread::get_id();
#if defined(_OPENMP)
#pragma omp parallel num_threads(thread_count(count - done, 1, threads))
#endif
  items.work(std::this_thread::get_id() == caller ? interrupt : deaf);
  items.rethrow();
}

}  // namespace phaseroots::detail::table
