// The OpenMP loop, which starts threads only where they pay.
#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <exception>
#include <string>
#include <vector>

#if defined(_OPENMP)
#include <omp.h>
#if !defined(_WIN32)
#include <pthread.h>
#endif
#endif

#include "phaseroots/detail/config.hpp"
#include "phaseroots/detail/errors.hpp"

namespace phaseroots::detail::table {

#if defined(_OPENMP)
/// libgomp's threads do not survive fork(), and a child that waits for them hangs. So a child runs serially.
inline std::atomic<bool> in_forked_child{false};
#if !defined(_WIN32)
inline const int fork_handler = pthread_atfork(nullptr, nullptr, [] { in_forked_child = true; });
#endif
#endif

/// How many threads share `count` items, when each needs at least `grain` to repay its share of the overhead.
/// A request of 0 follows OpenMP's setting. There are never more threads than processors.
inline int thread_count([[maybe_unused]] Index count, [[maybe_unused]] Index grain, int threads) {
  if (threads < 0) reject("threads", std::to_string(threads), "positive, or 0 for OpenMP's setting");
#if defined(_OPENMP)
  if (count < 2 * grain || in_forked_child) return 1;
  const int wanted = threads > 0 ? threads : omp_get_max_threads();
  return wanted == 1
             ? 1
             : static_cast<int>(std::min<Index>(std::min(wanted, omp_get_num_procs()), count / grain));
#else
  return 1;
#endif
}

/// Whether the calling thread's team is awake, or is worth waking.
///
/// OpenMP's threads spin for a millisecond or so after a loop, and then sleep. A sleeper may be woken on the
/// caller's own processor, as is usual in a virtual machine, and the two then spin against each other for
/// some milliseconds. Only a long loop, or a run of short ones in quick succession, repays that.
class Team {
 public:
  using Clock = std::chrono::steady_clock;

  /// A loop of this many grains takes about as long as `repaying_work`.
  static constexpr Index waking_grains = 128;
  static constexpr std::chrono::milliseconds repaying_work{10};
  static constexpr std::chrono::milliseconds spin_time{1};

  static Team& of_this_thread() {
    thread_local Team team;
    return team;
  }

  /// Whether to use threads for a loop that starts now.
  bool begin(Index grains, Clock::time_point now) {
    if (now - last_end_ > spin_time) {
      run_start_ = now;
      awake_ = false;
    }
    awake_ = awake_ || grains >= waking_grains || now - run_start_ >= repaying_work;
    return awake_;
  }

  void end(Clock::time_point now) { last_end_ = now; }

 private:
  Clock::time_point run_start_;
  Clock::time_point last_end_;
  bool awake_ = false;
};

/// Calls body(begin, end) on this many shares of [0, count), one to a thread. If several throw, the first
/// share's exception is rethrown.
template <class Body>
void for_each_share(Index count, int shares, const Body& body) {
  std::vector<std::exception_ptr> errors(shares);
#if defined(_OPENMP)
#pragma omp parallel for schedule(static, 1) num_threads(shares)
#endif
  for (int share = 0; share < shares; ++share) {
    try {
      body(count / shares * share, share + 1 == shares ? count : count / shares * (share + 1));
    } catch (...) {
      errors[share] = std::current_exception();
    }
  }
  for (const std::exception_ptr& error : errors) {
    if (error) std::rethrow_exception(error);
  }
}

/// Calls body(begin, end) on parts of [0, count), on as many threads as pay.
template <class Body>
void parallel_for(Index count, Index grain, int threads, const Body& body) {
  const int shares = thread_count(count, grain, threads);
  Team* const team = shares > 1 ? &Team::of_this_thread() : nullptr;
  if (team != nullptr && team->begin(count / grain, Team::Clock::now())) {
    for_each_share(count, shares, body);
  } else {
    body(Index{0}, count);
  }
  if (team != nullptr) team->end(Team::Clock::now());
}

}  // namespace phaseroots::detail::table
