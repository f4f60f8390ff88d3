#include <phaseroots/phaseroots.hpp>

#if defined(EXPECT_OPENMP) && EXPECT_OPENMP != defined(_OPENMP)
#error "PHASEROOTS_OPENMP did not reach the compiler"
#endif
