file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)

add_executable(phaseroots_tests ${sources})
target_include_directories(phaseroots_tests PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(phaseroots_tests PRIVATE phaseroots::compiled phaseroots::phaseroots phaseroots_warnings doctest::doctest)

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
