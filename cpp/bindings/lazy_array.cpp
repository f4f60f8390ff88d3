// Binds LazyArray. The Python layer checks the arguments and allocates the results.
#include "phaseroots/lazy_array.hpp"

#include <stdexcept>

#include "bindings.hpp"
#include "pages.hpp"

namespace py = pybind11;
using namespace py::literals;
using phaseroots::Index;
using phaseroots::LazyArray;

namespace {

double element(const LazyArray& array, Index index) {
  const GilRelease release;
  double value = 0;
  array.gather(&index, 1, &value, 1, signal_check());
  return value;
}

void read_range(const LazyArray& array, Index start, Contiguous<double>& out, int threads) {
  double* const values = out.mutable_data();
  in_chunks(out.size(), range_chunk, [&](Index first, Index last) {
    map_pages(values + first, last - first);
    array.read(start + first, start + last, values + first, threads, signal_check());
  });
}

void gather(const LazyArray& array, const Contiguous<Index>& indices, Contiguous<double>& out, int threads) {
  if (indices.size() != out.size()) throw std::invalid_argument("out must be as long as indices");
  const Index* const positions = indices.data();
  double* const values = out.mutable_data();
  in_chunks(out.size(), scattered_chunk, [&](Index first, Index last) {
    array.gather(positions + first, last - first, values + first, threads, signal_check());
  });
}

}  // namespace

void bind_lazy_array(py::module_& module) {
  py::class_<LazyArray>(module, "LazyArray")
      .def("size", &LazyArray::size)
      .def("ascending", &LazyArray::ascending)
      .def("reversed", &LazyArray::reversed)
      .def("table_bytes", &LazyArray::table_bytes)
      .def("element", &element, "index"_a)
      .def("read", &read_range, "start"_a, "out"_a.noconvert(), "threads"_a)
      .def("gather", &gather, "indices"_a.noconvert(), "out"_a.noconvert(), "threads"_a);
}
