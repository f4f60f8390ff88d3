file(GLOB sources CONFIGURE_DEPENDS *.cpp)

# NO_EXTRAS turns off link-time optimisation, which would only slow the build of header-only code.
pybind11_add_module(_core MODULE NO_EXTRAS ${sources})
target_link_libraries(_core PRIVATE phaseroots::compiled phaseroots::phaseroots phaseroots_warnings)
target_compile_definitions(_core PRIVATE PHASEROOTS_VERSION="${PROJECT_VERSION}")

install(TARGETS _core LIBRARY DESTINATION phaseroots)
