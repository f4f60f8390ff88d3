// How many OpenMP threads a loop may use, and when they are worth waking.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <string>

#if defined(_OPENMP)
#include <omp.h>
#if !defined(_WIN32)
#include <pthread.h>
#endif
#endif

#include "phaseroots/detail/errors.hpp"
#include "phaseroots/detail/once.hpp"

namespace phaseroots::detail::table {

/// Whether a line of /proc/PID/stat is that of a process that was forked and has not run a new program since.
inline bool forked_without_exec(const std::string& status) {
  constexpr unsigned flag = 0x40;  // PF_FORKNOEXEC
  // The flags are the seventh field after the program's name, which may itself hold spaces and brackets.
  std::size_t place = status.rfind(')');
  for (int field = 0; field < 7 && place != std::string::npos; ++field) place = status.find(' ', place + 1);
  return place != std::string::npos && (std::strtoul(status.c_str() + place, nullptr, 10) & flag) != 0;
}

#if defined(_OPENMP)
inline std::atomic<bool> forked_since_loading{false};
#if !defined(_WIN32)
inline const int fork_handler = pthread_atfork(nullptr, nullptr, [] { forked_since_loading = true; });
#endif

/// libgomp's threads do not survive fork(), and a child that waits for them hangs, whichever library started
/// them. The handler sees a fork that follows our loading, and Linux remembers one that came before it.
inline bool in_forked_child() {
  static Once<const bool> forked_before_loading;
  return forked_since_loading || forked_before_loading.get([] {
    std::array<char, 256> status{};
#if defined(__linux__)
    if (std::FILE* const file = std::fopen("/proc/self/stat", "re")) {
      status[std::fread(status.data(), 1, status.size() - 1, file)] = '\0';
      std::fclose(file);
    }
#endif
    return forked_without_exec(status.data());
  });
}
#endif

/// A request may exceed the processors, as for a callback that waits, but only up to this many threads:
/// OpenMP ends the process if the system refuses one.
inline constexpr int most_oversubscribed_threads = 64;

/// How many threads share `count` items. A positive request is honoured while each thread gets an item. A
/// request of 0 follows OpenMP's setting, as far as each thread gets a processor and `grain` items. A forked
/// child has one thread.
inline int thread_count([[maybe_unused]] Index count, [[maybe_unused]] Index grain, int threads) {
  if (threads < 0) reject("threads", std::to_string(threads), "positive, or 0 for OpenMP's setting");
#if defined(_OPENMP)
  const Index shares = threads > 0 ? count : count / grain;
  if (shares < 2) return 1;
  const int wanted = threads > 0 ? threads : omp_get_max_threads();
  if (wanted == 1 || in_forked_child()) return 1;
  const int most = std::max(omp_get_num_procs(), threads > 0 ? most_oversubscribed_threads : 1);
  return static_cast<int>(std::min<Index>(std::min(wanted, most), shares));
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

}  // namespace phaseroots::detail::table
