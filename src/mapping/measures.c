// Between the values and the amounts of one place.
//
// On simplices the amounts are the mass matrix times the values. Its inverse is dense, so the way back shares each amount
// among the cells by their sizes, inverts each cell's own matrix, and averages (as Scott and Zhang's interpolation, 1990).
#include "mapping/mapping.h"

static GfErrorCode Assemble(const GfPlace *place, const GfRecords *weights, Mat *matrix)
{
  return GfWeightsAssemble(place->context, place->points.count, place->points.count, weights, matrix);
}

static GfErrorCode WeighPoints(const GfPlace *place, bool is_inverse, Mat *matrix)
{
  GF_RECORDS(weights, GfWeight);
  for (const GfPlacePoint *point = GfPointsOf(place); point < GfPointsOf(place) + place->points.count; point++)
    if (point->weight > 0)
      GfCall(GfWeightsAdd(&weights, point->number, point->number, is_inverse ? 1 / point->weight : point->weight));
  return Assemble(place, &weights, matrix);
}

static GfErrorCode AddCell(const GfCell *cell, double factor, GfCellMatrixEntries entries, GfRecords *weights)
{
  for (int i = 0; i < cell->count; i++)
    for (int j = 0; j < cell->count; j++)
      GfCall(GfWeightsAdd(weights, cell->points[i], cell->points[j], factor * entries[i][j]));
  return GF_SUCCESS;
}

GfErrorCode GfIntegrateValues(const GfPlace *place, Mat *matrix)
{
  GF_RECORDS(weights, GfWeight);
  const GfCell *cells = place->cells.items;
  if (!place->has_simplices) return WeighPoints(place, false, matrix);
  for (int c = 0; c < place->cells.count; c++) {
    GfCellMatrixEntries mass;
    GfCellMass(&cells[c], false, mass);
    GfCall(AddCell(&cells[c], 1, mass, &weights));
  }
  return Assemble(place, &weights, matrix);
}

// Curved cells leave the sum of the amounts a little off.
static GfErrorCode KeepSums(const GfPlace *place, Mat spreading)
{
  GF_PETSC_RELEASED Mat mass = NULL;
  GF_PETSC_RELEASED Vec integrals = NULL, sums = NULL;
  GfCall(GfIntegrateValues(place, &mass));
  GfPetsc(MatCreateVecs(mass, &sums, &integrals));
  GfPetsc(MatGetRowSum(mass, integrals));
  GfPetsc(MatMultTranspose(spreading, integrals, sums));
  GfPetsc(VecReciprocal(sums));
  GfPetsc(MatDiagonalScale(spreading, NULL, sums));
  return GF_SUCCESS;
}

GfErrorCode GfSpreadAmounts(const GfPlace *place, Mat *matrix)
{
  GF_RECORDS(inverses, GfWeight);
  GF_RECORDS(sizes, GfWeight);
  GF_PETSC_RELEASED Mat diagonal = NULL;
  GF_PETSC_RELEASED Vec shares = NULL;
  const GfCell *cells = place->cells.items;
  if (!place->has_simplices) return WeighPoints(place, true, matrix);
  for (const GfCell *cell = cells; cell < cells + place->cells.count; cell++) {
    const double measure = GfFlatten(cell).measure;
    GfCellMatrixEntries mass;
    GfCellMass(cell, true, mass);
    GfInvertMass(cell->count, mass);
    GfCall(AddCell(cell, measure * measure, mass, &inverses));
    for (int i = 0; i < cell->count; i++) GfCall(GfWeightsAdd(&sizes, cell->points[i], cell->points[i], measure));
  }
  GfCall(Assemble(place, &inverses, matrix));
  GfCall(Assemble(place, &sizes, &diagonal));
  GfPetsc(MatCreateVecs(diagonal, NULL, &shares));
  GfPetsc(MatGetRowSum(diagonal, shares));
  GfPetsc(VecReciprocal(shares));
  GfPetsc(MatDiagonalScale(*matrix, shares, shares));
  return KeepSums(place, *matrix);
}
