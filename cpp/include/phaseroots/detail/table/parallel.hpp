// The OpenMP loop for items that are cheap and alike.
#pragma once

#include <exception>
#include <vector>

#include "phaseroots/detail/table/team.hpp"

namespace phaseroots::detail::table {

/// Calls body(begin, end) on this many shares of [0, count), one to a thread. If several throw, the first
/// share's exception is rethrown.
template <class Body>
void for_each_share(Index count, int shares, const Body& body) {
  const auto start = [&](int share) { return count / shares * share + count % shares * share / shares; };
  std::vector<std::exception_ptr> errors(shares);
#if defined(_OPENMP)
#pragma omp parallel for schedule(static, 1) num_threads(shares)
#endif
  for (int share = 0; share < shares; ++share) {
    try {
      body(start(share), start(share + 1));
    } catch (...) {
      errors[share] = std::current_exception();
    }
  }
  for (const std::exception_ptr& error : errors) {
    if (error) std::rethrow_exception(error);
  }
}

/// Calls body(begin, end) on parts of [0, count), on the threads asked for or else on as many as pay.
template <class Body>
void parallel_for(Index count, Index grain, int threads, const Body& body) {
  const int shares = thread_count(count, grain, threads);
  Team* const team = shares > 1 ? &Team::of_this_thread() : nullptr;
  if (team != nullptr && (threads > 0 || team->begin(count / grain, Team::Clock::now()))) {
    for_each_share(count, shares, body);
  } else {
    body(Index{0}, count);
  }
  if (team != nullptr) team->end(Team::Clock::now());
}

}  // namespace phaseroots::detail::table
