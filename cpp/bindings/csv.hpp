// A table of doubles as rows of CSV, in the text of Python's repr.
#pragma once

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstring>
#include <memory>
#include <new>

#include "bindings.hpp"

/// The most characters that a double takes, as in -2.2250738585072014e-308, with its separator.
inline constexpr phaseroots::Index longest_field = 25;

/// Python's own conversion, which is ten times slower.
inline char* write_by_python(char* out, double value) {
  const GilAcquire acquire;
  char* const text = PyOS_double_to_string(value, 'r', 0, Py_DTSF_ADD_DOT_0, nullptr);
  if (text == nullptr) throw std::bad_alloc();
  out = std::copy_n(text, std::strlen(text), out);
  PyMem_Free(text);
  return out;
}

/// Writes the shortest digits that read back as the value, and returns their end.
inline char* write_repr(char* out, double value) {
#if defined(__cpp_lib_to_chars)
  if (!std::isfinite(value)) return write_by_python(out, value);
  // Between these sizes repr has no exponent, and always a decimal point.
  constexpr double least_plain = 1e-4;
  constexpr double least_large = 1e16;
  const double size = std::abs(value);
  const bool plain = size == 0 || (least_plain <= size && size < least_large);
  const auto format = plain ? std::chars_format::fixed : std::chars_format::scientific;
  char* const end = std::to_chars(out, out + longest_field, value, format).ptr;
  return plain && size == std::floor(size) ? std::copy_n(".0", 2, end) : end;
#else
  return write_by_python(out, value);
#endif
}

/// The column with this number, if there is one, holds whole numbers and is written without a point.
inline pybind11::bytes format_csv(const Contiguous<double>& table, pybind11::ssize_t whole_column) {
  const auto values = table.unchecked<2>();
  const std::unique_ptr<char[]> text(
      new char[table.size() * longest_field]);  // NOLINT(modernize-make-unique)
  char* out = text.get();
  {
#if defined(__cpp_lib_to_chars)
    const GilRelease release;
#endif
    for (pybind11::ssize_t row = 0; row < values.shape(0); ++row) {
      for (pybind11::ssize_t column = 0; column < values.shape(1); ++column) {
        const double value = values(row, column);
        out = column == whole_column
                  ? std::to_chars(out, out + longest_field, static_cast<phaseroots::Index>(value)).ptr
                  : write_repr(out, value);
        *out++ = column + 1 < values.shape(1) ? ',' : '\n';
      }
    }
  }
  return {text.get(), static_cast<std::size_t>(out - text.get())};
}
