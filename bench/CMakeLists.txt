# The google-benchmark programs. native.py runs them and makes tables of their results.

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/peer_[^/]*$")
foreach(source IN LISTS sources)
  get_filename_component(name ${source} NAME_WE)
  add_executable(bench_${name} ${source})
  target_link_libraries(bench_${name} PRIVATE phaseroots::compiled phaseroots_warnings benchmark::benchmark)
endforeach()

# Each peer that is installed adds a column to the table of bench_families.
find_package(GSL QUIET)
if(GSL_FOUND)
  target_sources(bench_families PRIVATE peer_gsl.cpp)
  target_link_libraries(bench_families PRIVATE GSL::gsl)
  target_compile_definitions(bench_families PRIVATE PHASEROOTS_BENCH_GSL)
endif()
find_path(BOOST_MATH_INCLUDE_DIR boost/math/special_functions/legendre.hpp)
if(BOOST_MATH_INCLUDE_DIR)
  target_sources(bench_families PRIVATE peer_boost.cpp)
  target_include_directories(bench_families SYSTEM PRIVATE ${BOOST_MATH_INCLUDE_DIR})
  target_compile_definitions(bench_families PRIVATE PHASEROOTS_BENCH_BOOST)
endif()
