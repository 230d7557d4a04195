// The public functions of markers. Each edit puts a new swarm in the state's hold.
#include "discretization/markers/swarm.h"
#include "discretization/probe.h"
#include <geoflow/markers.h>

GfErrorCode GfFieldGetMarkers(GfField state, const char *name, GfMarkers *markers)
{
  GF_ENTRY;
  GfNameList known = {.wanted = name};
  GfCheckHandle(GfField, state);
  GfCheckPointer(name);
  GfCheckPointer(markers);
  *markers = GfFieldFindHold(state, GfContextOf(state)->scope, name);
  if (*markers && (*markers)->cargo->methods == &GfSwarmMethods) return GF_SUCCESS;
  *markers = NULL;
  for (const struct GfMarkers_ *hold = state->holds; hold < state->holds + GF_MOST_CARGO; hold++)
    if (hold->cargo && hold->cargo->methods == &GfSwarmMethods) GfNameListAdd(&known, hold->cargo->name);
  return GfRefuseName("state", "set of markers", &known);
}

GfErrorCode GfGetSwarm(GfMarkers markers, const char *function, GfSwarm **swarm)
{
  GfCall(GfObjectCheck(markers, &GfMarkersClass, function, "markers"));
  GfRequire(markers->cargo && ((GfSwarm *)markers->cargo)->dm, GF_ERROR_ORDER,
            "%s: a step in progress keeps only what its markers give the grid; ask a state that has been accepted",
            function);
  *swarm = (GfSwarm *)markers->cargo;
  return GF_SUCCESS;
}

static GfField StateOf(GfMarkers markers)
{
  return (GfField)markers->object.owner;
}

GfErrorCode GfMarkersFill(GfMarkers markers, int per_axis, GfPointFunction material, void *user)
{
  GF_ENTRY;
  enum { MOST_PER_AXIS = 16 };
  GF_RELEASED GfSwarm *filled = NULL;
  GfSwarm *swarm;
  GfCall(GfGetSwarm(markers, __func__, &swarm));
  GfCheckArgument(!swarm->kind.are_tracers, "\"%s\" are tracers; place them with GfMarkersAddTracers",
                  swarm->cargo.name);
  GfCheckArgument(per_axis >= 2 && per_axis <= MOST_PER_AXIS, "GfMarkersFill: per_axis is %d; it must be from 2 to %d",
                  per_axis, MOST_PER_AXIS);
  GfCall(GfSwarmFill(swarm, per_axis, material, user, GfTime(StateOf(markers)), &filled));
  GfReplace(&markers->cargo, filled);
  return GF_SUCCESS;
}

static GfErrorCode PlaceTracers(int64_t count, const double coordinates[], PetscInt first, GfSwarm *swarm)
{
  GfGrid grid = swarm->cargo.discretization->grid;
  for (int64_t n = 0; n < count; n++, coordinates += grid->dimension) {
    for (int a = 0; a < grid->dimension; a++) {
      const double low = grid->nodes[a][0], high = grid->nodes[a][grid->cells[a]];
      const double slack = GfCoordinateRoundOff(fmax(fabs(low), fabs(high)));
      const bool wraps = GfGridIsRound(grid) && a == GfGridLongitudeAxis(grid);
      const double x = wraps ? GfWrapLongitude(grid, coordinates[a]) : coordinates[a];
      GfCheckArgument(x >= low - slack && x <= high + slack, "the tracer at %s lies outside the grid",
                      GfPointText(grid->dimension, coordinates).text);
      swarm->positions[(first + n) * grid->dimension + a] = GfToMeasure(grid, a, fmax(low, fmin(x, high)));
    }
    swarm->numbers[first + n] = swarm->kind.next_number + n;
  }
  return GF_SUCCESS;
}

GfErrorCode GfMarkersAddTracers(GfMarkers markers, int64_t count, const double coordinates[])
{
  GF_ENTRY;
  GF_RELEASED GfSwarm *joined = NULL, *settled = NULL;
  GF_CHART chart = {0};
  GfSwarm *swarm;
  GfCall(GfGetSwarm(markers, __func__, &swarm));
  GfContext context = GfContextOf(markers);
  GfCheckArgument(swarm->kind.are_tracers, "\"%s\" are not tracers; place them with GfMarkersFill", swarm->cargo.name);
  GfCheckArgument(count >= 0 && count <= PETSC_MAX_INT / 8 && (coordinates || !count),
                  "GfMarkersAddTracers: count is %lld; pass that many points", (long long)count);
  const int64_t own = context->rank ? 0 : count;
  GfCall(GfSwarmDuplicate(swarm, &swarm->kind, &joined));
  GfCall(GfSwarmResize(joined, swarm->count + (PetscInt)own));
  GfCall(GfAgree(context, PlaceTracers(own, coordinates, swarm->count, joined)));
  joined->kind.next_number += count;
  GfCall(GfChartCreate(GfLatticeOfSwarm(swarm), &chart));
  GfCall(GfSwarmSettle(&chart, joined, joined->positions, NULL, &settled));
  GfReplace(&markers->cargo, settled);
  return GF_SUCCESS;
}

// What markers answer to: these, and their histories. Stress and plastic strain are zero until they are stored.
enum { COORDINATES = -1, NUMBER = -2, MATERIAL = -3, VOLUME = -4, UNSTORED = -5 };
typedef struct {
  int property, width;
} Quantity;

static GfErrorCode FindQuantity(const GfSwarm *swarm, const char *name, Quantity *quantity)
{
  static const char *const names[] = {"coordinates", "number", "material", "volume", "plastic_strain", "stress"};
  GfNameList known = {.wanted = name};
  GfCheckArgument(name, "the name of the markers' property is NULL; pass one");
  *quantity = (Quantity){GfFindProperty(&swarm->kind, name), 1};
  if (!strcmp(name, "coordinates")) quantity->width = swarm->dimension;
  if (!strcmp(name, "stress")) quantity->width = GfLayoutOf(GfLatticeOfSwarm(swarm), GF_TENSOR).count;
  if (quantity->property >= 0) return GF_SUCCESS;
  for (int n = 0; n < (swarm->kind.are_tracers ? -NUMBER : GF_LENGTH(names)); n++) {
    quantity->property = GfMax(-1 - n, UNSTORED);
    if (!strcmp(name, names[n])) return GF_SUCCESS;
    if (GfFindProperty(&swarm->kind, names[n]) < 0) GfNameListAdd(&known, names[n]);
  }
  for (int p = 0; p < swarm->kind.property_count; p++) GfNameListAdd(&known, swarm->kind.properties[p].name);
  return GfRefuseName("set of markers", "property", &known);
}

static GfErrorCode Read(const GfSwarm *swarm, Quantity quantity, PetscInt count, const PetscInt *chosen, double *values)
{
  GF_CHART chart = {0};
  if (quantity.property == VOLUME) GfCall(GfChartCreate(GfLatticeOfSwarm(swarm), &chart));
  const double unit = chart.lattice ? chart.lattice->sweep * GfMeanCellVolume(&chart) : 0;
  for (PetscInt k = 0; k < count; k++, values += quantity.width) {
    const size_t n = chosen ? chosen[k] : k;
    switch (quantity.property) {
    case COORDINATES: GfSwarmGetCoordinates(swarm, (PetscInt)n, 1, values); break;
    case NUMBER: *values = (double)swarm->numbers[n]; break;
    case MATERIAL: *values = swarm->materials[n]; break;
    case VOLUME: *values = unit * swarm->volumes[n]; break;
    case UNSTORED: memset(values, 0, sizeof(double) * quantity.width); break;
    default:
      memcpy(values, swarm->values + n * swarm->kind.width + swarm->kind.properties[quantity.property].first,
             sizeof(double) * quantity.width);
    }
  }
  return GF_SUCCESS;
}

GfErrorCode GfSwarmDraw(const GfSwarm *swarm, const char *name, GfTable *table)
{
  const GfLattice *lattice = GfLatticeOfSwarm(swarm);
  Quantity quantity;
  GfCall(FindQuantity(swarm, name, &quantity));
  GfCall(GfSwarmAllocateTable(swarm, quantity.property == COORDINATES ? 3 : quantity.width > 1 ? 9 : 1, table));
  if (table->width == 1) return Read(swarm, quantity, swarm->count, NULL, table->values);
  for (PetscInt n = 0; n < swarm->count; n++) {
    double coordinates[3], position[3], basis[3][3], components[GF_MAX_COMPONENTS],
        *out = table->values + (size_t)n * table->width;
    GfSwarmGetCoordinates(swarm, n, 1, coordinates);
    GfToCartesian(lattice->grid, coordinates, table->width == 3 ? out : position, basis);
    if (table->width == 3) continue;
    GfCall(Read(swarm, quantity, 1, &n, components));
    GfTensorToCartesian(lattice, components, basis, out);
  }
  return GF_SUCCESS;
}

GfErrorCode GfSwarmThin(GfSwarm *swarm, int64_t most, GfSwarm **chosen)
{
  double total = swarm->count;
  PetscInt count = 0;
  GfCall(GfReduce(GfContextOf(&swarm->cargo), MPI_SUM, 1, &total));
  if (!most || total <= (double)most) {
    *chosen = GfRetain(swarm);
    return GF_SUCCESS;
  }
  GfCall(GfSwarmCreate(&swarm->cargo, &swarm->kind, swarm->count, chosen));
  for (PetscInt n = 0; n < swarm->count; n++)
    if ((GfNoise(swarm->numbers[n]) + 1) / 2 * total < (double)most) GfCopyMarker(swarm, n, *chosen, count++);
  return GfSwarmResize(*chosen, count);
}

// A batch of markers, and the arrays that its function has asked for.
typedef struct {
  const GfSwarm *swarm;
  const GfMarkerFunction *function;
  GfPlanes *scalars; // of the state's variables that are scalars in the cells
  PetscInt count, *chosen;
  double *coordinates;
  int lent_count;
  double **lent;
} Batch;

static void ReturnArrays(Batch *batch)
{
  while (batch->lent_count) free(batch->lent[--batch->lent_count]);
}

static void ClearBatch(Batch *batch)
{
  ReturnArrays(batch);
  for (int v = 0; batch->scalars && v < batch->function->state->count; v++) GfPlanesClear(&batch->scalars[v]);
  void *memory[] = {batch->scalars, batch->chosen, batch->coordinates, batch->lent};
  for (int n = 0; n < GF_LENGTH(memory); n++) free(memory[n]);
}

// What a name stands for: a scalar in the cells, or else a quantity of the markers.
static GfErrorCode FindOffer(const Batch *batch, const char *name, const GfPlanes **scalar, Quantity *quantity)
{
  GfField state = batch->function->state, variable = GfFieldFindInScope(state, batch->function->scope, name);
  *scalar = variable ? &batch->scalars[variable - state->variables] : NULL;
  *quantity = (Quantity){.width = 1};
  if (!*scalar && !strcmp(name, "strain_rate")) *scalar = batch->function->strain_rate;
  if (*scalar && (*scalar)->lattice) return GF_SUCCESS;
  *scalar = NULL;
  return FindQuantity(batch->swarm, name, quantity);
}

static GfErrorCode MeasureInBatch(const void *source, const char *name, int *width, bool *is_gradient)
{
  const GfPlanes *scalar;
  Quantity quantity;
  GfCall(FindOffer(source, name, &scalar, &quantity));
  *width = quantity.width;
  *is_gradient = false;
  return GF_SUCCESS;
}

static GfErrorCode FindInBatch(const void *source, const char *name, const double **values)
{
  Batch *batch = (Batch *)source;
  const GfPlanes *scalar;
  Quantity quantity;
  GfCall(FindOffer(batch, name, &scalar, &quantity));
  GfExtend(batch->lent_count, &batch->lent);
  GfAllocate((size_t)batch->count * quantity.width, &batch->lent[batch->lent_count]);
  double *lent = batch->lent[batch->lent_count++];
  *values = lent;
  if (!scalar) return Read(batch->swarm, quantity, batch->count, batch->chosen, lent);
  for (size_t k = 0; k < (size_t)batch->count; k++)
    lent[k] =
        GfInterpolateAt(scalar->lattice, scalar->p[0], GF_CELL, true, batch->coordinates + k * batch->swarm->dimension);
  return GF_SUCCESS;
}

static GfErrorCode CallInBatches(Batch *batch, int material, int width, double *values)
{
  enum { BATCH = 4096 };
  const GfMarkerFunction *f = batch->function;
  const struct GfPoints_ points = {
      .time = GfTime(f->state), .find = FindInBatch, .source = batch, .measure = MeasureInBatch};
  GF_NUMBERS(results, BATCH * width);
  GfAllocate(BATCH, &batch->chosen);
  GfAllocate(BATCH * batch->swarm->dimension, &batch->coordinates);
  for (PetscInt n = 0; n < batch->swarm->count;) {
    for (batch->count = 0; batch->count < BATCH && n < batch->swarm->count; n++)
      if (material < 0 || batch->swarm->materials[n] == material) batch->chosen[batch->count++] = n;
    GfCall(Read(batch->swarm, (Quantity){COORDINATES, batch->swarm->dimension}, batch->count, batch->chosen,
                batch->coordinates));
    GfCall(GfCallPointFunction(f->name, f->function, f->user, points, batch->count, batch->coordinates, results));
    ReturnArrays(batch);
    for (size_t k = 0; k < (size_t)batch->count * width; k++) {
      GfCheckArgument(
          isfinite(results[k]), "%s is %g at %s; it must be finite", f->name, results[k],
          GfPointText(batch->swarm->dimension, batch->coordinates + k / width * batch->swarm->dimension).text);
      values[(size_t)batch->chosen[k / width] * width + k % width] = results[k];
    }
  }
  return GF_SUCCESS;
}

GfErrorCode GfSwarmEvaluate(const GfSwarm *swarm, GfMarkerFunction function, int material, int width, double *values)
{
  GF_SCOPED(ClearBatch) Batch batch = {swarm, &function};
  GfAllocate(function.state->count, &batch.scalars);
  for (int v = 0; v < function.state->count; v++)
    if (function.state->variables[v].space == &swarm->cargo.discretization->spaces[GF_SCALAR])
      GfCall(GfPlanesLoad(GfLatticeOfSwarm(swarm), GF_SCALAR, function.state->variables[v].data, &batch.scalars[v]));
  return GfAgree(GfContextOf(&swarm->cargo), CallInBatches(&batch, material, width, values));
}

static GfErrorCode Write(const char *name, int width, const double *values, GfSwarm *swarm)
{
  const int property = GfFindProperty(&swarm->kind, name);
  for (size_t n = 0; n < (size_t)swarm->count && property < 0; n++) {
    GfCall(GfCheckMaterial(swarm->cargo.discretization->grid, values[n]));
    swarm->materials[n] = (short)values[n];
  }
  for (size_t n = 0; n < (size_t)swarm->count && property >= 0; n++)
    memcpy(swarm->values + n * swarm->kind.width + swarm->kind.properties[property].first, values + n * width,
           sizeof(double) * width);
  return GF_SUCCESS;
}

GfErrorCode GfMarkersSetFunction(GfMarkers markers, const char *property, GfPointFunction function, void *user)
{
  GF_ENTRY;
  GF_RELEASED GfSwarm *edited = NULL;
  GfSwarm *swarm;
  Quantity quantity;
  GfCall(GfGetSwarm(markers, __func__, &swarm));
  GfCheckPointer(function);
  GfCall(FindQuantity(swarm, property, &quantity));
  GfCheckArgument(quantity.property >= 0 || quantity.property == MATERIAL || quantity.property == UNSTORED,
                  "the markers' \"%s\" can only be read; set their material or a history", property);
  GfRequire(swarm->kind.next_number > 0, GF_ERROR_ORDER, "there are no \"%s\" yet; call %s first", swarm->cargo.name,
            swarm->kind.are_tracers ? "GfMarkersAddTracers" : "GfMarkersFill");
  GfSwarmKind kind = swarm->kind;
  if (quantity.property == UNSTORED)
    GfCall(GfEnsureProperty(GfLatticeOfSwarm(swarm), property, quantity.width > 1 ? GF_TENSOR : GF_SCALAR, &kind));
  GF_NUMBERS(values, (size_t)swarm->count * quantity.width);
  GfCall(GfSwarmEvaluate(swarm, (GfMarkerFunction){property, function, user, StateOf(markers)}, -1, quantity.width,
                         values));
  GfCall(GfSwarmDuplicate(swarm, &kind, &edited));
  GfCall(GfAgree(GfContextOf(markers), Write(property, quantity.width, values, edited)));
  GfReplace(&markers->cargo, edited);
  return GF_SUCCESS;
}

GfErrorCode GfMarkersGetCount(GfMarkers markers, int64_t *count)
{
  GF_ENTRY;
  GfSwarm *swarm;
  GfCall(GfGetSwarm(markers, __func__, &swarm));
  GfCheckPointer(count);
  *count = swarm->count;
  return GF_SUCCESS;
}

GfErrorCode GfMarkersGetComponentCount(GfMarkers markers, const char *property, int64_t *count)
{
  GF_ENTRY;
  GfSwarm *swarm;
  Quantity quantity;
  GfCall(GfGetSwarm(markers, __func__, &swarm));
  GfCheckPointer(count);
  GfCall(FindQuantity(swarm, property, &quantity));
  *count = quantity.width;
  return GF_SUCCESS;
}

GfErrorCode GfMarkersGetValues(GfMarkers markers, const char *property, double values[])
{
  GF_ENTRY;
  GfSwarm *swarm;
  Quantity quantity;
  GfCall(GfGetSwarm(markers, __func__, &swarm));
  GfCall(FindQuantity(swarm, property, &quantity));
  if (swarm->count) GfCheckPointer(values);
  return Read(swarm, quantity, swarm->count, NULL, values);
}

GfErrorCode GfMarkersGatherValues(GfMarkers markers, const char *property, int64_t first, int64_t count,
                                  double values[])
{
  GF_ENTRY;
  GfSwarm *swarm;
  Quantity quantity;
  GfCall(GfGetSwarm(markers, __func__, &swarm));
  GfCall(FindQuantity(swarm, property, &quantity));
  GfCheckArgument(first >= 0 && count >= 0 && count <= swarm->kind.next_number - first && count < INT_MAX / 8,
                  "GfMarkersGatherValues: %lld numbers from %lld are asked for, and %lld have been given out",
                  (long long)count, (long long)first, (long long)swarm->kind.next_number);
  if (count) GfCheckPointer(values);
  const int64_t size = count * quantity.width;
  for (int64_t n = 0; n < size; n++) values[n] = -INFINITY;
  for (PetscInt n = 0; n < swarm->count; n++)
    if (swarm->numbers[n] >= first && swarm->numbers[n] < first + count)
      GfCall(Read(swarm, quantity, 1, &n, values + (swarm->numbers[n] - first) * quantity.width));
  GfCall(GfReduce(GfContextOf(markers), MPI_MAX, (int)size, values));
  for (int64_t n = 0; n < size; n++)
    if (isinf(values[n])) values[n] = NAN;
  return GF_SUCCESS;
}

GfErrorCode GfMarkersDescribe(GfMarkers markers, const char **text)
{
  GF_ENTRY;
  GF_TEXT lines = {0};
  GfSwarm *swarm;
  GfCall(GfGetSwarm(markers, __func__, &swarm));
  GfCheckPointer(text);
  const size_t bytes = sizeof(double) * swarm->dimension + (sizeof(double) + sizeof(float)) * swarm->kind.width +
                       sizeof(float) + sizeof(short) + sizeof(PetscInt64) + sizeof(PetscInt);
  GfTextAdd(&lines, "%s: %lld on this rank, of %zu bytes each\n", swarm->cargo.name, (long long)swarm->count, bytes);
  for (int p = 0; p < swarm->kind.property_count; p++)
    GfTextAdd(&lines, "  history %s: %s\n", swarm->kind.properties[p].name,
              GfShapeName(swarm->kind.properties[p].shape));
  return GfTextLend(&lines, markers, text);
}
