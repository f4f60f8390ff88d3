# Defines the target phaseroots::phaseroots. Set PHASEROOTS_OPENMP to OFF beforehand to do without threads.

if(TARGET phaseroots::phaseroots)
  return()
endif()

include(CMakeFindDependencyMacro)
find_dependency(Eigen3 3.4 CONFIG PATH_SUFFIXES cmeel.prefix/share/eigen3/cmake)
find_dependency(Threads)

include(${CMAKE_CURRENT_LIST_DIR}/phaseroots-targets.cmake)

if(NOT DEFINED PHASEROOTS_OPENMP OR PHASEROOTS_OPENMP)
  find_package(OpenMP QUIET COMPONENTS CXX)
  if(OpenMP_CXX_FOUND)
    target_link_libraries(phaseroots::phaseroots INTERFACE OpenMP::OpenMP_CXX)
  endif()
endif()
