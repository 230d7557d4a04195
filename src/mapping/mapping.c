#include "mapping/mapping.h"
#include "core/log.h"

static bool HaveLikeCells(const GfPlace *a, const GfPlace *b)
{
  return a->cell_dimension > 0 && a->cell_dimension == b->cell_dimension;
}

// On a boundary, values and amounts get the same method, so that they do the same work on both sides. In a volume
// overlaps are dear, and only amounts need them.
GfMappingMethod GfChooseMapping(const GfPlace *source, const GfPlace *target, bool is_conservative)
{
  const GfPlace *interpolated = is_conservative ? target : source;
  const bool is_surface = source->cell_dimension < source->dimension;
  if (HaveLikeCells(source, target) && (is_conservative || is_surface)) return GF_MAPPING_OVERLAP;
  return interpolated->cell_dimension ? GF_MAPPING_PROJECTION : GF_MAPPING_SMOOTH;
}

void GfNoteStray(GfInterpolant *interpolant, const GfPoint x, double distance)
{
  if (distance <= interpolant->gap) return;
  interpolant->gap = distance;
  memcpy(interpolant->stray, x, sizeof(GfPoint));
}

static void ClearInterpolant(GfInterpolant *interpolant)
{
  GfRecordsClear(&interpolant->weights);
}

static GfErrorCode CheckPlaces(const GfPlace *source, const GfPlace *target, GfMappingMethod method)
{
  const bool is_either_free = source->coordinates == GF_ANY_COORDINATES || target->coordinates == GF_ANY_COORDINATES;
  GfCheckArgument(source->dimension == target->dimension, "one side has points of %d coordinates, and the other of %d",
                  source->dimension, target->dimension);
  GfRequire(is_either_free || source->coordinates == target->coordinates, GF_ERROR_UNSUPPORTED,
            "the two grids have different kinds of coordinates; convert the data in a participant of your own");
  GfCheckArgument(method != GF_MAPPING_OVERLAP || HaveLikeCells(source, target),
                  "a mapping by overlap needs cells of one dimension on both sides; see GfParticipantSetCells");
  GfCheckArgument(method != GF_MAPPING_PROJECTION || source->cell_dimension,
                  "a projection needs cells where values come from, or where amounts go; see GfParticipantSetCells");
  return GF_SUCCESS;
}

static GfErrorCode Interpolate(const GfPlace *source, const GfPlace *target, GfMappingMethod method,
                               GfInterpolant *interpolant)
{
  static GfErrorCode (*const methods[])(GfInterpolant *) = {[GF_MAPPING_NEAREST] = GfFindNearest,
                                                            [GF_MAPPING_PROJECTION] = GfProjectPoints,
                                                            [GF_MAPPING_SMOOTH] = GfFitSmoothly,
                                                            [GF_MAPPING_OVERLAP] = GfProjectCells};
  GfErrorCode code = GF_SUCCESS;
  *interpolant = (GfInterpolant){source, target, {sizeof(GfWeight)}};
  GfCall(CheckPlaces(source, target, method));
  GfCall(methods[method](interpolant));
  if (interpolant->gap > 0)
    code = GfError(GF_ERROR_ARGUMENT, "the two sides do not meet: the point %s is %g away from the other",
                   GfPointText(target->dimension, interpolant->stray).text, interpolant->gap);
  return GfAgree(source->context, code);
}

// A point that no cell has would get nothing.
static GfErrorCode CheckRows(const GfPlace *target, Mat matrix)
{
  GfErrorCode code = GF_SUCCESS;
  for (int n = 0; n < target->points.count; n++) {
    PetscInt count;
    GfPetsc(MatGetRow(matrix, target->first + n, &count, NULL, NULL));
    if (!count)
      code = GfError(GF_ERROR_ARGUMENT, "the point %s belongs to no cell",
                     GfPointText(target->dimension, GfPointsOf(target)[n].position).text);
    GfPetsc(MatRestoreRow(matrix, target->first + n, &count, NULL, NULL));
  }
  return GfAgree(target->context, code);
}

GfErrorCode GfMapValues(const GfPlace *source, const GfPlace *target, GfMappingMethod method, Mat *matrix)
{
  GF_LOGGED("GfMapping");
  GF_SCOPED(ClearInterpolant) GfInterpolant interpolant = {0};
  GfCall(Interpolate(source, target, method, &interpolant));
  GfCall(GfWeightsAssemble(source->context, target->points.count, source->points.count, &interpolant.weights, matrix));
  GfCall(CheckRows(target, *matrix));
  return GfWeightsNormalize(*matrix);
}

GfErrorCode GfMapAmounts(const GfPlace *source, const GfPlace *target, GfMappingMethod method, Mat *matrix)
{
  GF_PETSC_RELEASED Mat back = NULL;
  GfCall(GfMapValues(target, source, method, &back)); // NOLINT(readability-suspicious-call-argument)
  GfPetsc(MatTranspose(back, MAT_INITIAL_MATRIX, matrix));
  return GF_SUCCESS;
}
