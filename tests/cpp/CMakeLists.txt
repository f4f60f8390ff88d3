file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)

add_executable(phaseroots_tests ${sources})
target_include_directories(phaseroots_tests PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(phaseroots_tests PRIVATE phaseroots::compiled phaseroots::phaseroots phaseroots_warnings
                                               doctest::doctest)

# The library is optimised as a user's is. The tests themselves would only take longer to compile.
target_compile_options(phaseroots_tests PRIVATE $<$<AND:$<CONFIG:Release>,$<NOT:$<BOOL:${MSVC}>>>:-O1>)

# A level that the machine lacks falls back to the best one it has.
foreach(level IN ITEMS avx512 avx2 baseline)
  add_test(NAME cpp_${level} COMMAND phaseroots_tests)
  set_tests_properties(cpp_${level} PROPERTIES ENVIRONMENT PHASEROOTS_SIMD=${level})
endforeach()

# A static that the compiler guards with a lock can hang a forked child. detail/once.hpp has the way to make one.
# Clang also guards what is initialised as the library loads, which is harmless but looks the same.
if(CMAKE_NM AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  add_test(NAME no_static_has_a_lock COMMAND ${CMAKE_NM} -u $<TARGET_FILE:phaseroots_compiled>)
  set_tests_properties(no_static_has_a_lock PROPERTIES FAIL_REGULAR_EXPRESSION "cxa_guard_acquire|pthread_once")
endif()
