#include "scheme/refine.h"

const Scheme *const SCHEMES[] = {
    &SCHEME_CATMULL_CLARK, &SCHEME_LOOP, &SCHEME_BILINEAR, &SCHEME_MIDPOINT, NULL,
};
