#include "scheme/scheme.h"

const Scheme *const SCHEMES[] = {NULL};
