// The OpenMP loop, which starts threads only where they pay.
#pragma once

#include <algorithm>
#include <atomic>
#include <exception>
#include <string>
#include <vector>

#if defined(_OPENMP)
#include <omp.h>
#if !defined(_WIN32)
#include <pthread.h>
#endif
#endif

#include "phaseroots/numeric/config.hpp"
#include "phaseroots/numeric/errors.hpp"

namespace phaseroots::detail {

#if defined(_OPENMP)
/// libgomp's threads do not survive fork(), and a child that waits for them hangs. So a child runs serially.
inline std::atomic<bool> in_forked_child{false};
#if !defined(_WIN32)
inline const int fork_handler = pthread_atfork(nullptr, nullptr, [] { in_forked_child = true; });
#endif
#endif

/// How many threads share `count` items, when each needs at least `grain` to repay waking it. A request of 0
/// follows OpenMP's setting. There are never more threads than processors.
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

/// Calls body(begin, end) on shares of [0, count). If several throw, the first share's exception is rethrown.
template <class Body>
void parallel_for(Index count, Index grain, int threads, const Body& body) {
  const int shares = thread_count(count, grain, threads);
  if (shares == 1) {
    body(Index{0}, count);
    return;
  }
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

}  // namespace phaseroots::detail
