// The parts of the extension module, and what they share.
#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>

#include <algorithm>

#include "phaseroots/numeric/config.hpp"

void bind_lazy_array(pybind11::module_& module);
void bind_families(pybind11::module_& module);
void bind_ode(pybind11::module_& module);

/// A contiguous array. Bind one that is written to with noconvert(), or a copy would be filled.
template <class T>
using Contiguous = pybind11::array_t<T, pybind11::array::c_style>;

/// Elements of a range between two looks for Ctrl-C: a fraction of a second, even into untouched memory.
inline constexpr phaseroots::Index range_chunk = phaseroots::Index{1} << 23;

/// The same for scattered elements, each of which costs a search.
inline constexpr phaseroots::Index scattered_chunk = phaseroots::Index{1} << 20;

/// Calls work(first, last) on consecutive parts of [0, count) without the GIL, and handles signals between
/// them.
template <class Work>
void in_chunks(phaseroots::Index count, phaseroots::Index chunk, const Work& work) {
  for (phaseroots::Index first = 0; first < count; first += chunk) {
    if (first > 0 && PyErr_CheckSignals() != 0) throw pybind11::error_already_set();
    const pybind11::gil_scoped_release release;
    work(first, std::min(first + chunk, count));
  }
}
