#include "mapping/place.h"

GfPlace GfEmptyPlace(GfContext context)
{
  return (GfPlace){context, .coordinates = GF_ANY_COORDINATES, .points = {sizeof(GfPlacePoint)},
                   .cells = {sizeof(GfCell)}};
}

void GfPlaceClear(GfPlace *place)
{
  GfRecordsClear(&place->points);
  GfRecordsClear(&place->cells);
}

static PetscInt FirstOf(const GfPlace *place, int rank)
{
  return (PetscInt)((int64_t)place->total * rank / place->context->size);
}

static int RankOf(const GfPlace *place, PetscInt number)
{
  return (int)((((int64_t)number + 1) * place->context->size - 1) / place->total);
}

static int CompareNumbers(const void *first, const void *second)
{
  const GfPlacePoint *a = first, *b = second;
  return (a->number > b->number) - (a->number < b->number);
}

GfErrorCode GfPlaceShareOut(GfPlace *place)
{
  GF_FREED int *destinations = NULL;
  double known[] = {place->dimension, place->coordinates, place->is_boundary}, total = place->points.count;
  GfCall(GfReduce(place->context, MPI_MAX, GF_LENGTH(known), known));
  GfCall(GfReduce(place->context, MPI_SUM, 1, &total));
  GfRequire(3 * total < (double)PETSC_MAX_INT, GF_ERROR_SIZE, "%g points exceed PETSc's largest index", total);
  place->dimension = (int)known[0];
  place->coordinates = (int)known[1];
  place->is_boundary = known[2] > 0;
  place->total = (PetscInt)total;
  place->first = FirstOf(place, place->context->rank);
  GfAllocate(place->points.count, &destinations);
  for (int n = 0; n < place->points.count; n++) destinations[n] = RankOf(place, GfPointsOf(place)[n].number);
  GfCall(GfRecordsRoute(place->context, destinations, &place->points));
  GfRecordsSort(&place->points, CompareNumbers);
  return GF_SUCCESS;
}

static PetscErrorCode Connect(const GfPlace *place, PetscInt count, PetscInt numbers[], PetscSF *forest)
{
  PetscLayout layout;
  PetscCall(PetscSFCreate(place->context->comm, forest));
  PetscCall(PetscLayoutCreateFromSizes(place->context->comm, place->points.count, place->total, 1, &layout));
  PetscCall(PetscSFSetGraphLayout(*forest, layout, count, NULL, PETSC_COPY_VALUES, numbers));
  return PetscLayoutDestroy(&layout);
}

GfErrorCode GfPlaceLocateCells(GfPlace *place)
{
  GF_PETSC_RELEASED PetscSF forest = NULL;
  GF_FREED GfPlacePoint *found = NULL;
  GF_RECORDS(numbers, PetscInt);
  GfCell *cells = place->cells.items;
  for (int c = 0; c < place->cells.count; c++)
    for (int i = 0; i < cells[c].count; i++) GfCall(GfRecordsAppend(&numbers, &cells[c].points[i]));
  GfAllocate(numbers.count, &found);
  GfPetsc(Connect(place, numbers.count, numbers.items, &forest));
  GfCall(GfBroadcast(forest, sizeof(GfPlacePoint), place->points.items, found));
  for (int c = 0, n = 0; c < place->cells.count; c++) {
    for (int i = 0; i < cells[c].count; i++) memcpy(cells[c].nodes[i], found[n++].position, sizeof(GfPoint));
    GfCellEnclose(&cells[c]);
  }
  return GF_SUCCESS;
}

GfErrorCode GfPlaceMeasureCells(GfPlace *place)
{
  static const double FLAT = 1e-7; // of the measure that its length would allow; the Gram matrix resolves no less
  enum { DIMENSION, HAS_SIMPLICES, LONGEST, COUNT };
  double known[COUNT] = {0};
  GfErrorCode code = GF_SUCCESS;
  for (int c = 0; c < place->cells.count; c++) {
    const GfCell *cell = (const GfCell *)place->cells.items + c;
    const double length = GfBoxDiagonal(&cell->box);
    known[DIMENSION] = cell->dimension;
    known[HAS_SIMPLICES] = cell->kind != GF_BOX_CELL;
    known[LONGEST] = fmax(known[LONGEST], length);
    if (cell->kind != GF_BOX_CELL && !(GfFlatten(cell).measure > FLAT * pow(length, cell->dimension)))
      code = GfError(GF_ERROR_ARGUMENT, "the cell at %s has no extent; check the numbers of its points",
                     GfPointText(place->dimension, cell->nodes[0]).text);
  }
  GfCall(GfAgree(place->context, code));
  GfCall(GfReduce(place->context, MPI_MAX, COUNT, known));
  place->cell_dimension = (int)known[DIMENSION];
  place->has_simplices = known[HAS_SIMPLICES] > 0;
  place->longest = known[LONGEST];
  return GF_SUCCESS;
}

GfBox GfPlaceBox(const GfPlace *place)
{
  GfBox box = GfEmptyBox();
  for (int n = 0; n < place->points.count; n++) {
    const GfBox point = GfBoxAround(1, &GfPointsOf(place)[n].position);
    GfBoxInclude(&point, &box);
  }
  return box;
}

GfErrorCode GfPlaceDigest(const GfPlace *place, double *digest)
{
  enum { DROPPED_BITS = 12 };
  uint64_t sum = 0;
  for (const GfPlacePoint *point = GfPointsOf(place); point < GfPointsOf(place) + place->points.count; point++) {
    uint64_t own = point->number;
    for (int a = 0; a < 3; a++) own = GfMix(own ^ GfBitsOf((float)point->position[a] + 0.0));
    sum += own;
  }
  GfMpi(MPI_Allreduce(MPI_IN_PLACE, &sum, 1, MPI_UINT64_T, MPI_SUM, place->context->comm));
  *digest = (double)(sum >> DROPPED_BITS);
  return GF_SUCCESS;
}
