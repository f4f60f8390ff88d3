#include <doctest/doctest.h>

#include <atomic>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

#include "phaseroots/detail/table/item_loop.hpp"

namespace phaseroots::detail::table {
namespace {

/// Work that only the poll can end.
[[noreturn]] void work_for_ever(const Poll& poll) {
  for (;; std::this_thread::yield()) poll();
}

}  // namespace

TEST_CASE("every item is done, on any number of threads") {
  for (const int threads : {0, 1, 3}) {
    std::vector<Index> squares(100, -1);
    for_each_item(100, threads, {}, [&](Index item, const Poll& poll) {
      poll();
      squares[item] = item * item;
    });
    for (Index item = 0; item < 100; ++item) CHECK(squares[item] == item * item);
  }
}

TEST_CASE("the first item's error is kept, and later items are abandoned") {
  const auto body = [](Index item, const Poll& poll) {
    if (item == 1) std::this_thread::sleep_for(head_start);
    if (item == 1 || item == 2) throw std::domain_error(std::to_string(item));
    if (item > 2) work_for_ever(poll);
  };
  for (const int threads : {0, 1, 4}) CHECK_THROWS_WITH(for_each_item(9, threads, {}, body), "1");
}

#if defined(_OPENMP)
TEST_CASE("two long items are shared") {
  for (const int threads : {0, 2}) {
    if (thread_count(2, 1, threads) < 2) continue;
    std::atomic<bool> second_begun{false};
    for_each_item(2, threads, {}, [&](Index item, const Poll& poll) {
      if (item == 1) second_begun = true;
      while (!second_begun) poll();
    });
    CHECK(second_begun);
  }
}

TEST_CASE("the caller alone polls, also once it has no item left") {
  const std::thread::id caller = std::this_thread::get_id();
  std::atomic<bool> other_busy{false};
  std::atomic<bool> caller_done{false};
  const Poll interrupt = [&] {
    if (std::this_thread::get_id() != caller) throw std::logic_error("on another thread");
    if (caller_done) throw std::domain_error("interrupted");
  };
  const auto body = [&](Index /*item*/, const Poll& poll) {
    if (std::this_thread::get_id() != caller) {
      other_busy = true;
      work_for_ever(poll);
    }
    while (!other_busy) std::this_thread::yield();
    caller_done = true;
  };
  CHECK_THROWS_AS(for_each_item(2, 2, interrupt, body), std::domain_error);
}
#endif

}  // namespace phaseroots::detail::table
