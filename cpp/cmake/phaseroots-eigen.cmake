# Defines Eigen3::Eigen if it can, unless the project has its own.

# No one version requirement matches both Eigen 3.4 and Eigen 5, so an older one is refused afterwards.
# The suffix finds the cmeel-eigen wheel under a site-packages folder that is on CMAKE_PREFIX_PATH.
if(NOT TARGET Eigen3::Eigen)
  find_package(Eigen3 CONFIG QUIET PATH_SUFFIXES cmeel.prefix/share/eigen3/cmake)
  if(Eigen3_FOUND AND Eigen3_VERSION VERSION_LESS 3.4)
    message(FATAL_ERROR "phaseroots needs Eigen 3.4 or later, but ${Eigen3_DIR} has ${Eigen3_VERSION}")
  endif()
endif()

set(phaseroots_eigen_advice
    "phaseroots needs Eigen 3.4 or later: set Eigen3_DIR or CMAKE_PREFIX_PATH, or define Eigen3::Eigen first")
