file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)

add_executable(phaseroots_tests ${sources})
target_include_directories(phaseroots_tests PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(phaseroots_tests PRIVATE phaseroots::phaseroots phaseroots_warnings doctest::doctest)

# These files instantiate the same SIMD code, which is slow to compile, so they share one translation unit.
set(engine_sources ${sources})
list(FILTER engine_sources INCLUDE REGEX "/(families|roots)/[^/]*$|/test_classical_[^/]*$")
set_target_properties(phaseroots_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
set_source_files_properties(${engine_sources} PROPERTIES UNITY_GROUP engine)

if(PHASEROOTS_SANITIZE)
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
  target_compile_options(phaseroots_tests PRIVATE ${sanitizers})
  target_link_options(phaseroots_tests PRIVATE ${sanitizers})
endif()

# A level that the machine lacks falls back to the best one it has.
foreach(level IN ITEMS avx512 avx2 baseline)
  add_test(NAME cpp_${level} COMMAND phaseroots_tests)
  set_tests_properties(cpp_${level} PROPERTIES ENVIRONMENT PHASEROOTS_SIMD=${level})
endforeach()
