// Maps the untouched pages of a result in one system call, instead of one fault a page.
#pragma once

#include <cstdint>

#if defined(__linux__)
#include <sys/mman.h>
#include <unistd.h>
#endif

#include "phaseroots/types.hpp"

/// A shorter array comes from memory that is already mapped. A longer one is mostly huge pages, and would
/// leave the cache between being cleared and being written.
inline constexpr phaseroots::Index least_mapped_count = phaseroots::Index{1} << 15;
inline constexpr phaseroots::Index most_mapped_count = phaseroots::Index{1} << 21;

/// Only a hint: it changes no value, and a kernel before 5.14 ignores it.
inline void map_pages([[maybe_unused]] double* values, [[maybe_unused]] phaseroots::Index count) {
#if defined(__linux__)
  if (count < least_mapped_count || count > most_mapped_count) return;
  constexpr int populate_write = 23;  // MADV_POPULATE_WRITE, which older headers lack
  const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  const std::size_t skipped = (page - reinterpret_cast<std::uintptr_t>(values) % page) % page;
  char* const first = reinterpret_cast<char*>(values) + skipped;
  const std::size_t length = (count * sizeof(double) - skipped) / page * page;
  unsigned char resident = 0;
  if (length > 0 && mincore(first + length - page, page, &resident) == 0 && (resident & 1) == 0) {
    madvise(first, length, populate_write);
  }
#endif
}
