#include "foreign_macros.hpp"

// After the macros.
#include <phaseroots/phaseroots.hpp>

#if !defined(I) || !defined(near) || !defined(small) || !defined(max)
#error "the headers must leave the user's macros as they were"
#endif

#if defined(PHASEROOTS_COMPILED)
#if defined(EIGEN_WORLD_VERSION) || defined(PHASEROOTS_INLINE)
#error "the public headers must bring in no definitions"
#endif
#elif defined(EXPECT_OPENMP) && EXPECT_OPENMP != defined(_OPENMP)
#error "PHASEROOTS_OPENMP did not reach the compiler"
#endif
