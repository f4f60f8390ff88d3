# Finds what the chosen options need. Nothing is downloaded, and no code is copied here.

include(${PROJECT_SOURCE_DIR}/cpp/cmake/phaseroots-eigen.cmake)
if(NOT TARGET Eigen3::Eigen)
  message(FATAL_ERROR ${phaseroots_eigen_advice})
endif()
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
