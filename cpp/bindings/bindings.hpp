// The parts of the extension module, and what they share.
#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>

#include <algorithm>
#include <vector>

#include "gil.hpp"
#include "phaseroots/types.hpp"

void bind_lazy_array(pybind11::module_& module);
void bind_rules(pybind11::module_& parent);
void bind_zeros(pybind11::module_& parent);
void bind_solution(pybind11::module_& parent);
void bind_solve(pybind11::module_& parent);
void bind_eigen(pybind11::module_& parent);

/// A contiguous array. Bind one that is written to with noconvert(), or a copy would be filled.
template <class T>
using Contiguous = pybind11::array_t<T, pybind11::array::c_style>;

/// Elements of a range between two looks for Ctrl-C: a fraction of a second, even into untouched memory.
inline constexpr phaseroots::Index range_chunk = phaseroots::Index{1} << 23;

/// The same for scattered elements, each of which costs a search.
inline constexpr phaseroots::Index scattered_chunk = phaseroots::Index{1} << 20;

/// Calls work(first, last) on consecutive parts of [0, count) without the GIL. Signals are handled between.
template <class Work>
void in_chunks(phaseroots::Index count, phaseroots::Index chunk, const Work& work) {
  for (phaseroots::Index first = 0; first < count; first += chunk) {
    if (first > 0) handle_signals();
    const GilRelease release;
    work(first, std::min(first + chunk, count));
  }
}

/// NumPy's own copy would release the GIL.
inline Contiguous<double> to_array(const std::vector<double>& numbers) {
  Contiguous<double> array(static_cast<pybind11::ssize_t>(numbers.size()));
  std::copy(numbers.begin(), numbers.end(), array.mutable_data());
  return array;
}

inline std::vector<double> to_vector(const Contiguous<double>& array) {
  return {array.data(), array.data() + array.size()};
}
