// Matrices that take scalar data from one place to another.
//
// Data are values, such as a temperature or a flux; or amounts, such as the force on a node, which are integrals against
// the place's shape functions. Values are interpolated. Amounts go by the transpose of the interpolation the other way,
// which keeps their sum, and the work that they do against values.
#ifndef GF_MAPPING_MAPPING_H
#define GF_MAPPING_MAPPING_H
#include "mapping/place.h"
#include "mapping/weights.h"
#include <geoflow/coupler.h>

// mapping.c
// The method that GF_MAPPING_AUTOMATIC stands for.
GfMappingMethod GfChooseMapping(const GfPlace *source, const GfPlace *target, bool is_conservative);
GfErrorCode GfMapValues(const GfPlace *source, const GfPlace *target, GfMappingMethod method, Mat *matrix);
GfErrorCode GfMapAmounts(const GfPlace *source, const GfPlace *target, GfMappingMethod method, Mat *matrix);

// measures.c
// From values to amounts; and back, by a sparse matrix that keeps sums and constants.
GfErrorCode GfIntegrateValues(const GfPlace *place, Mat *matrix);
GfErrorCode GfSpreadAmounts(const GfPlace *place, Mat *matrix);

// What the methods share. Each finds weights whose rows, once normalised, interpolate.
typedef struct {
  const GfPlace *source, *target;
  GfRecords weights;
  double gap;    // the greatest distance from the source that is too great, or 0
  GfPoint stray; // where that is
} GfInterpolant;
void GfNoteStray(GfInterpolant *interpolant, const GfPoint x, double distance);

// cloud.c
GfErrorCode GfFindNearest(GfInterpolant *interpolant);
GfErrorCode GfFitSmoothly(GfInterpolant *interpolant);

// projection.c
GfErrorCode GfProjectPoints(GfInterpolant *interpolant);
typedef struct {
  const GfCell *cell; // NULL if there is none
  double distance, shapes[GF_MOST_NODES];
} GfProjection;
GfProjection GfProjectOnCells(const GfRecords *cells, const GfTree *tree, bool is_straight, const GfPoint x);
// Adds `factor` times the weights for a point of the target, and raises `needed` to its distance.
GfErrorCode GfAddProjection(const GfRecords *cells, const GfTree *tree, PetscInt number, const GfPoint x, double factor,
                            GfInterpolant *interpolant, double *needed);

// overlap.c
GfErrorCode GfProjectCells(GfInterpolant *interpolant);
#endif
