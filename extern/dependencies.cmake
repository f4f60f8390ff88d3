# Finds what the chosen options need. Nothing is downloaded, and no code is copied here.

# The suffix finds the cmeel-eigen wheel under a site-packages folder that is on CMAKE_PREFIX_PATH.
find_package(Eigen3 3.4 CONFIG REQUIRED PATH_SUFFIXES cmeel.prefix/share/eigen3/cmake)
find_package(Threads REQUIRED)

if(PHASEROOTS_OPENMP)
  find_package(OpenMP COMPONENTS CXX)
endif()

if(PHASEROOTS_BUILD_PYTHON)
  find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
  find_package(pybind11 CONFIG REQUIRED)
endif()

if(PHASEROOTS_BUILD_TESTS)
  find_package(doctest CONFIG REQUIRED)
endif()

if(PHASEROOTS_BUILD_BENCHMARKS)
  find_package(benchmark CONFIG REQUIRED)
endif()
