#include <doctest/doctest.h>

#include <atomic>
#include <cmath>
#include <memory>
#include <set>
#include <stdexcept>
#include <thread>
#include <vector>

#include "phaseroots/detail/table/runs.hpp"
#include "phaseroots/lazy_array.hpp"

namespace phaseroots::detail::table {
namespace {

constexpr Index table_size = 2 * range_grain + 77;

/// √(k + 1) forwards, then backwards with alternating signs, then two stored values.
LazyArray three_runs() {
  const auto table =
      std::make_shared<IndexTable>(table_size, Grid::geometric, std::vector<ColumnSpec>(1),
                                   [](const Batch& index, int count, unsigned /*mask*/, ColumnSamples* out) {
                                     for (int j = 0; j < count; ++j) out->factor.set(j, sqrt(index[j] + 1.0));
                                   });
  Run back = Run(table, 0).backwards();
  back.sign = -1;
  back.alternating = true;
  return LazyArray(joined({Run(table, 0), back, stored_run({}), stored_run({7, 8})}));
}

}  // namespace

TEST_CASE("runs are joined with their directions and signs") {
  const std::vector<double> values = three_runs().to_vector(1);
  REQUIRE(values.size() == 2 * table_size + 2);
  CHECK(values[8] == 3);
  CHECK(values.back() == 8);
  Index mismatches = 0;
  for (Index j = 0; j < table_size; ++j) {
    mismatches += values[table_size + j] != (j % 2 == 0 ? -1 : 1) * values[table_size - 1 - j] ? 1 : 0;
  }
  CHECK(mismatches == 0);
}

TEST_CASE("an element has the same bits however it is read") {
  const std::vector<double> whole = three_runs().to_vector(1);
  const LazyArray shared = three_runs();
  std::vector<double> in_shares(whole.size());
  for_each_share(shared.size(), 3,
                 [&](Index begin, Index end) { shared.read(begin, end, &in_shares[begin], 1); });
  CHECK(in_shares == whole);
  const LazyArray array = three_runs();
  std::vector<Index> indices;
  for (Index i = array.size() - 40; i >= 0; i -= 61) indices.push_back(i);
  std::vector<double> gathered(indices.size());
  array.gather(indices.data(), static_cast<Index>(indices.size()), gathered.data(), 2);
  for (std::size_t j = 0; j < indices.size(); ++j) {
    std::vector<double> range(37);
    array.read(indices[j], indices[j] + 37, range.data());
    CHECK(gathered[j] == whole[indices[j]]);
    CHECK(std::equal(range.begin(), range.end(), whole.begin() + indices[j]));
  }
}

TEST_CASE("bad indices, ranges and thread counts are refused before anything is written") {
  const LazyArray array = three_runs();
  double out = -1;
  const std::vector<Index> indices = {0, array.size()};
  CHECK_THROWS_AS(array[-1], std::out_of_range);
  CHECK_THROWS_AS(array.read(2, 1, &out), std::out_of_range);
  CHECK_THROWS_AS(array.gather(indices.data(), 2, &out), std::out_of_range);
  CHECK_THROWS_AS(array.read(0, 1, &out, -1), std::invalid_argument);
  CHECK(out == -1);
  CHECK(LazyArray().to_vector().empty());
}

TEST_CASE("a reversed array has the same elements") {
  const std::vector<double> forwards = three_runs().to_vector();
  const std::vector<double> backwards = three_runs().reversed().to_vector();
  CHECK(std::equal(forwards.rbegin(), forwards.rend(), backwards.begin(), backwards.end()));
  const LazyArray rising(joined_ascending({stored_run({1, 2})}));
  CHECK(rising.ascending());
  CHECK_FALSE(rising.reversed().ascending());
}

TEST_CASE("a memo table computes only what is read, and once") {
  std::atomic<int> calls{0};
  const auto memo = std::make_shared<MemoTable>(max_size - 1, [&](Index k, const Poll& poll) {
    poll();
    ++calls;
    return k == 99 ? HUGE_VAL : static_cast<double>(k);
  });
  const LazyArray array(joined({stored_run({-1}), Run(memo)}));
  std::vector<double> values(70);
  for (const int threads : {3, 0, 1}) array.read(0, 70, values.data(), threads);
  for (int i = 0; i < 70; ++i) CHECK(values[i] == i - 1);
  const std::vector<Index> indices = {max_size - 1, 0, 5, 257};
  array.gather(indices.data(), 4, values.data(), 2);
  for (int j = 0; j < 4; ++j) CHECK(values[j] == static_cast<double>(indices[j] - 1));
  CHECK(array.reversed()[0] == static_cast<double>(max_size - 2));
  CHECK(calls == 71);
  CHECK(array.table_bytes() < 20'000);
  CHECK_THROWS_AS(array[100], std::overflow_error);
  const Poll stop = [] { throw std::domain_error("stopped"); };
  CHECK_THROWS_AS(array.read(200, 270, values.data(), 0, stop), std::domain_error);
  CHECK(calls == 72);
}

TEST_CASE("a deferred run is resolved when it is first read, to either kind of table") {
  std::atomic<int> resolved{0};
  const auto memo =
      std::make_shared<MemoTable>(9, [](Index k, const Poll& /*poll*/) { return static_cast<double>(k); });
  const auto deferred = [&](const Run& run) {
    return Run::deferred(run.size, [&resolved, run](const Poll& poll) {
      poll();
      ++resolved;
      return run;
    });
  };
  const LazyArray array(joined({deferred(Run(memo).part(5, 3)), deferred(stored_run({1, 2, 3, 4})).part(1, 2),
                                deferred(Run(memo)).backwards().part(0, 2)}));
  CHECK(array.table_bytes() == 0);
  CHECK(array[3] == 2);
  CHECK(resolved == 1);
  CHECK(array.to_vector(2) == std::vector<double>{5, 6, 7, 2, 3, 8, 7});
  CHECK(array.reversed().to_vector() == std::vector<double>{7, 8, 3, 2, 7, 6, 5});
  CHECK(resolved == 3);
}

TEST_CASE("threads start unasked only where each gets a full grain") {
  CHECK(thread_count(2 * range_grain - 1, range_grain, 0) == 1);
#if defined(_OPENMP)
  CHECK(thread_count(2 * range_grain, range_grain, 0) ==
        std::min({2, omp_get_max_threads(), omp_get_num_procs()}));
#endif
}

#if defined(_OPENMP)
TEST_CASE("the threads that are asked for start, however short the loop") {
  std::vector<std::thread::id> workers(7);
  parallel_for(7, range_grain, 5, [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) workers[i] = std::this_thread::get_id();
  });
  CHECK(std::set<std::thread::id>(workers.begin(), workers.end()).size() == 5);
  CHECK(thread_count(3, range_grain, 5) == 3);
  CHECK(thread_count(max_size, range_grain, 1 << 30) ==
        std::max(most_oversubscribed_threads, omp_get_num_procs()));
}
#endif

TEST_CASE("a forked process is known by its flags") {
  CHECK(forked_without_exec("7 (a) b) S 1 7 7 0 -1 4194368 99"));
  CHECK_FALSE(forked_without_exec("7 (a) b) S 1 7 7 0 -1 4194304 64"));
  CHECK_FALSE(forked_without_exec(""));
}

TEST_CASE("threads are woken for a long loop, or for short ones in quick succession") {
  Team team;
  Team::Clock::time_point now(std::chrono::hours(1));
  const auto loop = [&](Index grains, Team::Clock::duration pause) {
    const bool threaded = team.begin(grains, now += pause);
    team.end(now += Team::repaying_work / 2);
    return threaded;
  };
  const auto quick = Team::spin_time;
  const auto slow = 2 * Team::spin_time;
  CHECK_FALSE(loop(Team::waking_grains - 1, slow));
  CHECK_FALSE(loop(2, quick));
  CHECK(loop(2, quick));
  CHECK_FALSE(loop(2, slow));
  CHECK(loop(Team::waking_grains, slow));
  CHECK(loop(2, quick));
}

TEST_CASE("an exception leaves the parallel loop") {
  const auto body = [](Index /*begin*/, Index end) {
    if (end == 1000) throw std::domain_error("in the last share");
  };
  CHECK_THROWS_AS(parallel_for(1000, 1, 2, body), std::domain_error);
}

}  // namespace phaseroots::detail::table
