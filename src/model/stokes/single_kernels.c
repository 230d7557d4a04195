// The smoothers in single precision.
#define GF_SINGLE_PRECISION
#include "model/stokes/sweeps.h"

const GfSweeps GfSingleSweeps = GF_SWEEPS;
