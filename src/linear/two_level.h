// A symmetric cycle for a definite matrix: the sweeps of sweeps.h around a coarse correction.
#ifndef GF_LINEAR_TWO_LEVEL_H
#define GF_LINEAR_TWO_LEVEL_H
#include "core/object.h"
#include <petscksp.h>

// Makes `pc` that cycle for its matrix as it now is, whose block size is at most 3. It takes references of its own.
GfErrorCode GfUseTwoLevels(PC pc, Mat interpolation, PC coarse);
#endif
