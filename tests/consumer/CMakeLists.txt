# A project of its own that uses phaseroots: the installed package, or the source tree in PHASEROOTS_SOURCE.
cmake_minimum_required(VERSION 3.21...4.1)
project(consumer LANGUAGES CXX)

if(PHASEROOTS_SOURCE)
  add_subdirectory(${PHASEROOTS_SOURCE} phaseroots)
else()
  find_package(phaseroots 0.1 CONFIG REQUIRED)
endif()

# Two files, so that a definition in a header that is not inline fails to link.
add_executable(consumer main.cpp second_file.cpp)
target_link_libraries(consumer PRIVATE phaseroots::phaseroots)
target_compile_options(consumer PRIVATE -Wall -Wextra -Werror)
target_compile_definitions(consumer PRIVATE EXPECT_OPENMP=$<BOOL:${PHASEROOTS_OPENMP}>)

add_library(fast_math OBJECT EXCLUDE_FROM_ALL second_file.cpp)
target_link_libraries(fast_math PRIVATE phaseroots::phaseroots)
target_compile_options(fast_math PRIVATE -ffast-math -Wfatal-errors)

enable_testing()
foreach(level IN ITEMS avx512 avx2 baseline)
  add_test(NAME accuracy_${level} COMMAND consumer)
  set_tests_properties(accuracy_${level} PROPERTIES ENVIRONMENT PHASEROOTS_SIMD=${level})
endforeach()
add_test(NAME fast_math_is_refused COMMAND ${CMAKE_COMMAND} --build ${PROJECT_BINARY_DIR} --target fast_math)
set_tests_properties(fast_math_is_refused PROPERTIES PASS_REGULAR_EXPRESSION "error: .*phaseroots needs IEEE arithmetic")
