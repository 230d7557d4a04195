// Evaluating a variable at points that any rank may ask for: each point goes to the ranks whose bounding box holds it.
#include "discretization/probe.h"
#include "discretization/lagrange/lagrange.h"
#include "discretization/staggered/staggered.h"

void GfSpaceGetBox(const GfSpace *space, double lower[], double upper[])
{
  space->methods->bounds(space, lower, upper);
  for (int a = 0; a < space->discretization->grid->dimension; a++) {
    if (lower[a] > upper[a]) continue; // this rank has no cells
    const double margin = GfCoordinateRoundOff(fmax(fabs(lower[a]), fabs(upper[a])));
    lower[a] -= margin;
    upper[a] += margin;
  }
}

typedef struct {
  int *counts, *starts, total; // in points, by rank
} Traffic;

static void ClearTraffic(Traffic *traffic)
{
  free(traffic->counts);
  free(traffic->starts);
}

static GfErrorCode PlanTraffic(int ranks, Traffic *traffic)
{
  GfAllocate(ranks, &traffic->starts);
  for (int r = 0; r < ranks; r++) {
    traffic->starts[r] = traffic->total;
    traffic->total += traffic->counts[r];
  }
  return GF_SUCCESS;
}

static GfErrorCode Exchange(GfContext context, int bytes, const void *sent, const Traffic *out, void *received,
                            const Traffic *in)
{
  MPI_Datatype item;
  GfMpi(MPI_Type_contiguous(bytes, MPI_BYTE, &item));
  GfMpi(MPI_Type_commit(&item));
  GfMpi(MPI_Alltoallv(sent, out->counts, out->starts, item, received, in->counts, in->starts, item, context->comm));
  GfMpi(MPI_Type_free(&item));
  return GF_SUCCESS;
}

static bool Holds(const double box[6], int dimension, const double *point)
{
  for (int a = 0; a < dimension; a++)
    if (!(point[a] >= box[a] && point[a] <= box[3 + a])) return false;
  return true;
}

// Lists, rank after rank, the points that each might hold.
static GfErrorCode Address(const GfSpace *space, PetscInt count, const double *coordinates, Traffic *out,
                           PetscInt **points)
{
  GfContext context = GfContextOf(space->discretization);
  const int dimension = space->discretization->grid->dimension;
  double own[6] = {0};
  GF_FREED double(*boxes)[6] = NULL;
  GfAllocate(context->size, &boxes);
  GfSpaceGetBox(space, own, own + 3);
  GfMpi(MPI_Allgather(own, 6, MPI_DOUBLE, boxes, 6, MPI_DOUBLE, context->comm));
  GfAllocate(context->size, &out->counts);
  for (int r = 0; r < context->size; r++)
    for (PetscInt n = 0; n < count; n++)
      out->counts[r] += Holds(boxes[r], dimension, coordinates + (size_t)n * dimension);
  GfCall(PlanTraffic(context->size, out));
  GfAllocate(out->total, points);
  for (int r = 0, listed = 0; r < context->size; r++)
    for (PetscInt n = 0; n < count; n++)
      if (Holds(boxes[r], dimension, coordinates + (size_t)n * dimension)) (*points)[listed++] = n;
  return GF_SUCCESS;
}

static GfErrorCode ProbeRemotely(GfInterpolation *interpolate, const GfSpace *space, const double *data, PetscInt count,
                                 const double *coordinates, double *values, bool *found)
{
  GfContext context = GfContextOf(space->discretization);
  const size_t dimension = space->discretization->grid->dimension, width = space->components;
  GF_SCOPED(ClearTraffic) Traffic out = {0}, in = {0};
  GF_FREED PetscInt *points = NULL;
  GF_FREED double *questions = NULL, *asked = NULL, *answers = NULL, *answered = NULL;
  GF_FREED bool *hits = NULL, *remote_hits = NULL;
  GfCall(Address(space, count, coordinates, &out, &points));
  GfAllocate(context->size, &in.counts);
  GfMpi(MPI_Alltoall(out.counts, 1, MPI_INT, in.counts, 1, MPI_INT, context->comm));
  GfCall(PlanTraffic(context->size, &in));
  GfAllocate(out.total * dimension, &questions);
  GfAllocate(in.total * dimension, &asked);
  GfAllocate(in.total * width, &answers);
  GfAllocate(out.total * width, &answered);
  GfAllocate(in.total, &hits);
  GfAllocate(out.total, &remote_hits);

  for (int q = 0; q < out.total; q++)
    memcpy(questions + q * dimension, coordinates + points[q] * dimension, sizeof(double) * dimension);
  GfCall(Exchange(context, (int)(sizeof(double) * dimension), questions, &out, asked, &in));
  GfCall(interpolate(space, data, in.total, asked, answers, hits));
  GfCall(Exchange(context, (int)(sizeof(double) * width), answers, &in, answered, &out));
  GfCall(Exchange(context, sizeof(bool), hits, &in, remote_hits, &out));
  for (int q = 0; q < out.total; q++) {
    if (!remote_hits[q] || found[points[q]]) continue;
    found[points[q]] = true;
    memcpy(values + points[q] * width, answered + q * width, sizeof(double) * width);
  }
  return GF_SUCCESS;
}

// Leaves `*wrapped` NULL unless the grid goes all the way round.
static GfErrorCode WrapLongitudes(GfGrid grid, PetscInt count, const double *coordinates, double **wrapped)
{
  const size_t size = (size_t)count * grid->dimension;
  if (!GfGridIsRound(grid)) return GF_SUCCESS;
  GfAllocate(size, wrapped);
  for (size_t n = 0; n < size; n++) (*wrapped)[n] = coordinates[n];
  for (size_t n = GfGridLongitudeAxis(grid); n < size; n += grid->dimension)
    (*wrapped)[n] = GfWrapLongitude(grid, coordinates[n]);
  return GF_SUCCESS;
}

static GfErrorCode Probe(GfInterpolation *interpolate, const GfSpace *space, const double *data, PetscInt count,
                         const double *coordinates, double *values)
{
  GfContext context = GfContextOf(space->discretization);
  const int dimension = space->discretization->grid->dimension;
  if (space->shape == GF_NUMBER) {
    double number = space->size ? data[0] : 0;
    GfCall(GfReduce(context, MPI_SUM, 1, &number));
    for (PetscInt n = 0; n < count; n++) values[n] = number;
    return GF_SUCCESS;
  }
  GfRequire(space->methods->interpolate, GF_ERROR_UNSUPPORTED,
            "values on interfaces cannot be probed; borrow their array");
  GF_FREED bool *found = NULL;
  GF_FREED double *wrapped = NULL;
  GfAllocate(count, &found);
  GfCall(WrapLongitudes(space->discretization->grid, count, coordinates, &wrapped));
  if (wrapped) coordinates = wrapped;
  if (context->size == 1)
    GfCall(interpolate(space, data, count, coordinates, values, found));
  else
    GfCall(ProbeRemotely(interpolate, space, data, count, coordinates, values, found));
  GfErrorCode code = GF_SUCCESS;
  for (PetscInt n = 0; n < count && !code; n++)
    if (!found[n])
      code = GfError(GF_ERROR_ARGUMENT, "the point %s lies outside the grid",
                     GfPointText(dimension, coordinates + (size_t)n * dimension).text);
  return GfAgree(context, code);
}

GfErrorCode GfSpaceProbe(const GfSpace *space, const double *data, PetscInt count, const double *coordinates,
                         double *values)
{
  return Probe(space->methods->interpolate, space, data, count, coordinates, values);
}

GfErrorCode GfSpaceProbeBounded(const GfSpace *space, const double *data, PetscInt count, const double *coordinates,
                                double *values)
{
  GfInterpolation *interpolate = GfChebyshevInterpolateBounded;
  if (space->discretization->methods == &GfStaggeredMethods) interpolate = GfStaggeredInterpolateBounded;
  if (space->discretization->methods == &GfLagrangeMethods) interpolate = GfLagrangeInterpolateBounded;
  return Probe(interpolate, space, data, count, coordinates, values);
}
