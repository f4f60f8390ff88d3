# phaseroots::compiled: the definitions of the .ipp files, compiled once.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)

add_library(phaseroots_compiled STATIC ${sources})
add_library(phaseroots::compiled ALIAS phaseroots_compiled)
set_target_properties(phaseroots_compiled PROPERTIES EXPORT_NAME compiled POSITION_INDEPENDENT_CODE ON
                                                     CXX_VISIBILITY_PRESET hidden)
target_include_directories(phaseroots_compiled PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/cpp/include>)
target_compile_definitions(phaseroots_compiled PUBLIC PHASEROOTS_COMPILED)
target_compile_features(phaseroots_compiled PUBLIC cxx_std_17)
target_link_libraries(phaseroots_compiled PRIVATE $<BUILD_INTERFACE:phaseroots::phaseroots>
                                                  $<BUILD_INTERFACE:phaseroots_warnings> Threads::Threads)
if(uses_openmp)
  target_link_libraries(phaseroots_compiled PRIVATE OpenMP::OpenMP_CXX)
endif()
