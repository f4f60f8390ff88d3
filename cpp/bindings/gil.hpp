// The one way in which the bindings release the GIL, retake it, call Python and look for Ctrl-C.
//
// Once the interpreter is shutting down, Python before 3.14 ends any other thread that asks for the GIL, by
// pthread_exit. That unwinds the C++ stack: it aborts the process at the first destructor or catch (...), and
// frees Python objects without the GIL on the way. So each call that may ask for the GIL stops the unwinding
// where it starts, and the thread sleeps until the process ends, as it does from Python 3.14.
// pybind11's gil_scoped_release and gil_scoped_acquire do not, and must not be used.
#pragma once

#include <pybind11/pybind11.h>

#include <array>
#include <chrono>
#include <stdexcept>
#include <thread>
#include <utility>

#include "phaseroots/types.hpp"

/// Makes a call of Python's C interface, which throws nothing unless it ends the thread.
template <class Call>
auto or_sleep_for_ever(const Call& call) {
  try {
    return call();
  } catch (...) {
    for (;;) std::this_thread::sleep_for(std::chrono::hours(1));
  }
}

/// Releases the GIL for a scope.
class GilRelease {
 public:
  GilRelease() { release(); }
  GilRelease(const GilRelease&) = delete;
  GilRelease& operator=(const GilRelease&) = delete;
  ~GilRelease() { retake(); }

 private:
  friend class GilAcquire;

  static void release() { released_ = PyEval_SaveThread(); }
  static void retake() {
    or_sleep_for_ever([] { PyEval_RestoreThread(std::exchange(released_, nullptr)); });
  }

  /// This thread's state while it is without the GIL. Python's own record is freed as it shuts down.
  static inline thread_local PyThreadState* released_ = nullptr;
};

/// The same for a whole function: an extra argument of def().
using WithoutGil = pybind11::call_guard<GilRelease>;

/// Holds the GIL for a scope, on the thread that Python called: never on one of OpenMP's.
class GilAcquire {
 public:
  GilAcquire() : was_released_(GilRelease::released_ != nullptr) {
    if (was_released_) {
      GilRelease::retake();
    } else if (PyGILState_Check() == 0) {
      throw std::logic_error("Python may be called only on the thread that called the library");
    }
  }
  GilAcquire(const GilAcquire&) = delete;
  GilAcquire& operator=(const GilAcquire&) = delete;
  ~GilAcquire() {
    if (was_released_) GilRelease::release();
  }

 private:
  bool was_released_;
};

/// function(arguments...), for a caller that holds the GIL. Python code lets go of the GIL as it runs.
template <class... Objects>
pybind11::object call_python(pybind11::handle function, const Objects&... arguments) {
  const std::array<PyObject*, sizeof...(Objects)> list = {arguments.ptr()...};
  PyObject* const result = or_sleep_for_ever(
      [&] { return PyObject_Vectorcall(function.ptr(), list.data(), list.size(), nullptr); });
  if (result == nullptr) throw pybind11::error_already_set();
  return pybind11::reinterpret_steal<pybind11::object>(result);
}

/// Runs Python's signal handlers, and throws what they raise.
inline void handle_signals() {
  const GilAcquire gil;
  if (or_sleep_for_ever(PyErr_CheckSignals) != 0) throw pybind11::error_already_set();
}

/// A poll that looks for Ctrl-C, with or without the GIL. It is cheap to call often.
inline phaseroots::Poll signal_check() {
  using Clock = std::chrono::steady_clock;
  // Taking the GIL can mean a wait of 5 ms, Python's switch interval.
  static constexpr std::chrono::milliseconds interval{50};
  return [last = Clock::now()]() mutable {
    if (Clock::now() - last < interval) return;
    handle_signals();
    last = Clock::now();
  };
}
