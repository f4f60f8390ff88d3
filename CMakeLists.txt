cmake_minimum_required(VERSION 3.21...4.1)

# The version stands once, in pyproject.toml.
file(STRINGS pyproject.toml version_line REGEX "^version = ")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(phaseroots VERSION ${version} LANGUAGES CXX)

option(PHASEROOTS_OPENMP "Use OpenMP threads if the compiler has them" ON)
option(PHASEROOTS_COMPILED "Also build, and install, the static library phaseroots::compiled" OFF)
option(PHASEROOTS_INSTALL "Install the headers and the CMake package" ${PROJECT_IS_TOP_LEVEL})
option(PHASEROOTS_BUILD_PYTHON "Build the Python extension, as pip does" OFF)
option(PHASEROOTS_BUILD_TESTS "Build the C++ tests, which need doctest" OFF)
option(PHASEROOTS_BUILD_BENCHMARKS "Build the benchmarks, which need google-benchmark" OFF)
option(PHASEROOTS_SANITIZE "Build everything with AddressSanitizer and UBSan" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()

include(extern/dependencies.cmake)

add_library(phaseroots INTERFACE)
add_library(phaseroots::phaseroots ALIAS phaseroots)
target_include_directories(phaseroots INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/cpp/include>)
target_compile_features(phaseroots INTERFACE cxx_std_17)
# The installed package looks for Eigen and OpenMP again, in the project of whoever uses it.
target_link_libraries(phaseroots INTERFACE Threads::Threads $<BUILD_INTERFACE:Eigen3::Eigen>)
set(uses_openmp OFF)
if(PHASEROOTS_OPENMP AND OpenMP_CXX_FOUND)
  set(uses_openmp ON)
  target_link_libraries(phaseroots INTERFACE $<BUILD_INTERFACE:OpenMP::OpenMP_CXX>)
endif()

# For the project's own programs only.
add_library(phaseroots_warnings INTERFACE)
target_compile_options(phaseroots_warnings INTERFACE $<$<NOT:$<BOOL:${MSVC}>>:-Wall -Wextra>)

if(PHASEROOTS_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
endif()

if(PHASEROOTS_COMPILED OR PHASEROOTS_BUILD_PYTHON OR PHASEROOTS_BUILD_TESTS OR PHASEROOTS_BUILD_BENCHMARKS)
  add_subdirectory(cpp/src)
endif()
if(PHASEROOTS_INSTALL)
  include(cpp/cmake/install.cmake)
endif()
if(PHASEROOTS_BUILD_PYTHON)
  add_subdirectory(cpp/bindings)
endif()
if(PHASEROOTS_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests/cpp)
endif()
if(PHASEROOTS_BUILD_BENCHMARKS)
  add_subdirectory(bench)
endif()
