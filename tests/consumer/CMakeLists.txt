# A project of its own that uses phaseroots: the installed package, or the source tree in PHASEROOTS_SOURCE.
# COMPILED links the static library, OWN_EIGEN is a folder of Eigen's headers, and ONLY_FAMILIES saves time.
cmake_minimum_required(VERSION 3.21...4.1)
project(consumer LANGUAGES CXX)

if(OWN_EIGEN)
  add_library(eigen INTERFACE)
  target_include_directories(eigen SYSTEM INTERFACE ${OWN_EIGEN})
  add_library(Eigen3::Eigen ALIAS eigen)
endif()

set(library phaseroots::phaseroots)
if(COMPILED)
  set(library phaseroots::compiled)
  find_package(phaseroots 0.1 CONFIG REQUIRED COMPONENTS compiled)
elseif(PHASEROOTS_SOURCE)
  add_subdirectory(${PHASEROOTS_SOURCE} phaseroots)
else()
  find_package(phaseroots 0.1 CONFIG REQUIRED)
endif()

# Two files, so that a definition in a header that is not inline fails to link.
add_executable(consumer main.cpp second_file.cpp)
target_link_libraries(consumer PRIVATE ${library})
target_compile_options(consumer PRIVATE -Wall -Wextra -Werror)
target_compile_definitions(consumer PRIVATE EXPECT_OPENMP=$<BOOL:${PHASEROOTS_OPENMP}>
                                            ONLY_FAMILIES=$<BOOL:${ONLY_FAMILIES}>)

enable_testing()
foreach(level IN ITEMS avx512 avx2 baseline)
  add_test(NAME accuracy_${level} COMMAND consumer)
  set_tests_properties(accuracy_${level} PROPERTIES ENVIRONMENT PHASEROOTS_SIMD=${level})
endforeach()

function(expect_refusal name)
  add_library(${name} OBJECT EXCLUDE_FROM_ALL second_file.cpp)
  target_link_libraries(${name} PRIVATE ${library})
  target_compile_options(${name} PRIVATE ${ARGN} -Wfatal-errors)
  add_test(NAME ${name}_is_refused COMMAND ${CMAKE_COMMAND} --build ${PROJECT_BINARY_DIR} --target ${name})
  set_tests_properties(${name}_is_refused PROPERTIES RESOURCE_LOCK build
                                                     PASS_REGULAR_EXPRESSION "error: .*phaseroots needs IEEE arithmetic")
endfunction()

if(NOT COMPILED AND NOT PHASEROOTS_OPENMP)
  expect_refusal(fast_math -ffast-math)
  # On other processors Clang's flags are caught only at run time.
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU OR CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
    expect_refusal(unsafe_math -funsafe-math-optimizations)
    expect_refusal(fast_math_with_infinities -ffast-math -fno-finite-math-only)
  endif()
  if(CMAKE_CXX_COMPILER_ID STREQUAL Clang)
    expect_refusal(fast_model -ffp-model=fast)
  endif()
endif()
