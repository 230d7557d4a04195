#include "discretization/markers/swarm.h"
#include <petscdmswarm.h>

static void Clear(void *object)
{
  GfSwarm *swarm = object;
  GfProjectionClear(&swarm->projection);
  GfPetscRelease(&swarm->dm);
  GfCargoClear(&swarm->cargo);
}

static const GfClass SwarmClass = {"markers", Clear};

typedef struct {
  const char *name;
  PetscInt width;
  PetscDataType type; // unknown for DMSwarm's own field
  void *address;
} Array;
enum { ARRAYS = 6 };

static void ListArrays(GfSwarm *swarm, Array arrays[ARRAYS])
{
  const Array list[ARRAYS] = {{"position", swarm->dimension, PETSC_DOUBLE, &swarm->positions},
                              {"values", swarm->kind.width, PETSC_DOUBLE, &swarm->values},
                              {"changes", swarm->kind.width, PETSC_FLOAT, &swarm->changes},
                              {"volume", 1, PETSC_FLOAT, &swarm->volumes},
                              {"material", 1, PETSC_SHORT, &swarm->materials},
                              {DMSwarmField_pid, 1, PETSC_DATATYPE_UNKNOWN, &swarm->numbers}};
  memcpy(arrays, list, sizeof list);
}

// DMSwarm lends an array to one borrower at a time, but it stays where it is until the size changes.
static GfErrorCode FindArrays(GfSwarm *swarm)
{
  Array arrays[ARRAYS];
  ListArrays(swarm, arrays);
  GfPetsc(DMSwarmGetLocalSize(swarm->dm, &swarm->count));
  for (const Array *array = arrays; array < arrays + ARRAYS; array++) {
    void *data = NULL;
    if (!array->width) continue;
    GfPetsc(DMSwarmGetField(swarm->dm, array->name, NULL, NULL, &data));
    memcpy(array->address, &data, sizeof data);
    GfPetsc(DMSwarmRestoreField(swarm->dm, array->name, NULL, NULL, &data));
  }
  return GF_SUCCESS;
}

GfErrorCode GfSwarmResize(GfSwarm *swarm, PetscInt count)
{
  GfPetsc(DMSwarmSetLocalSizes(swarm->dm, count, GfMax(count / 1000, 16)));
  return FindArrays(swarm);
}

GfErrorCode GfSwarmCreate(const GfCargo *like, const GfSwarmKind *kind, PetscInt count, GfSwarm **swarm)
{
  Array arrays[ARRAYS];
  GfCall(GfCargoCreate(&SwarmClass, sizeof(GfSwarm), like, swarm));
  GfSwarm *self = *swarm;
  self->kind = *kind;
  self->dimension = like->discretization->grid->dimension;
  ListArrays(self, arrays);
  GfPetsc(DMCreate(GfContextOf(&self->cargo)->comm, &self->dm));
  GfPetsc(DMSetType(self->dm, DMSWARM));
  GfPetsc(DMSetDimension(self->dm, self->dimension));
  GfPetsc(DMSwarmInitializeFieldRegister(self->dm));
  for (const Array *array = arrays; array < arrays + ARRAYS; array++)
    if (array->width && array->type != PETSC_DATATYPE_UNKNOWN)
      GfPetsc(DMSwarmRegisterPetscDatatypeField(self->dm, array->name, array->width, array->type));
  GfPetsc(DMSwarmFinalizeFieldRegister(self->dm));
  return GfSwarmResize(self, count);
}

void GfSwarmDropMarkers(GfSwarm *swarm)
{
  GfPetscRelease(&swarm->dm);
  swarm->count = 0;
}

GfErrorCode GfSwarmDuplicate(const GfSwarm *source, const GfSwarmKind *kind, GfSwarm **copy)
{
  GfCall(GfSwarmCreate(&source->cargo, kind, source->count, copy));
  for (PetscInt n = 0; n < source->count; n++) GfCopyMarker(source, n, *copy, n);
  return GF_SUCCESS;
}

GfErrorCode GfSwarmMigrate(const GfChart *chart, GfSwarm *swarm)
{
  void *ranks;
  PetscDataType type; // which differs between releases of PETSc
  if (GfContextOf(&swarm->cargo)->size == 1) return GF_SUCCESS;
  GfPetsc(DMSwarmGetField(swarm->dm, DMSwarmField_rank, NULL, &type, &ranks));
  for (PetscInt n = 0; n < swarm->count; n++) {
    const int rank = GfChartFindRank(chart, swarm->positions + (size_t)n * swarm->dimension);
    if (type == PETSC_INT)
      ((PetscInt *)ranks)[n] = rank;
    else
      ((int *)ranks)[n] = rank;
  }
  GfPetsc(DMSwarmRestoreField(swarm->dm, DMSwarmField_rank, NULL, NULL, &ranks));
  GfPetsc(DMSwarmMigrate(swarm->dm, PETSC_TRUE));
  return FindArrays(swarm);
}

int GfFindProperty(const GfSwarmKind *kind, const char *name)
{
  for (int p = 0; p < kind->property_count; p++)
    if (!strcmp(kind->properties[p].name, name)) return p;
  return -1;
}

GfErrorCode GfEnsureProperty(const GfLattice *lattice, const char *name, GfShape shape, GfSwarmKind *kind)
{
  if (GfFindProperty(kind, name) >= 0) return GF_SUCCESS;
  GfRequire(kind->property_count < GF_MOST_PROPERTIES, GF_ERROR_UNSUPPORTED, "markers have room for %d histories",
            GF_MOST_PROPERTIES);
  GfProperty *property = &kind->properties[kind->property_count++];
  *property = (GfProperty){.shape = shape, .first = kind->width, .width = GfLayoutOf(lattice, shape).count};
  (void)snprintf(property->name, sizeof property->name, "%s", name);
  kind->width += property->width;
  return GF_SUCCESS;
}

void GfSwarmGetCoordinates(const GfSwarm *swarm, PetscInt first, PetscInt count, double *coordinates)
{
  const double *positions = swarm->positions + (size_t)first * swarm->dimension;
  for (PetscInt n = 0; n < count; n++)
    for (int a = 0; a < swarm->dimension; a++)
      *coordinates++ = GfFromMeasure(swarm->cargo.discretization->grid, a, *positions++);
}

double GfMeanCellVolume(const GfChart *chart)
{
  double volume = 1;
  for (int a = 0; a < chart->lattice->dimension; a++) {
    const int cells = chart->lattice->axes[a].cells;
    volume *= (chart->axes[a].all_nodes[cells] - chart->axes[a].all_nodes[0]) / cells;
  }
  return volume;
}

// A rank's piece of a row of cells is a run of the whole order.
GfErrorCode GfSwarmAllocateTable(const GfSwarm *swarm, int width, GfTable *table)
{
  const GfLattice *lattice = GfLatticeOfSwarm(swarm);
  const GfAxis *axes = lattice->axes;
  const int run_count = axes[0].parts * axes[1].cells * axes[2].cells;
  GF_CHART chart = {0};
  GF_NUMBERS(starts, run_count + 1);
  GfCall(GfChartCreate(lattice, &chart));
  GfCall(GfTableAllocate(swarm->count, 0, width, table));
  for (PetscInt n = 0; n < swarm->count; n++) {
    const GfSite cell =
        GfLocateCell(&chart, swarm->dimension, swarm->positions + (size_t)n * swarm->dimension, (double[3]){0});
    table->rows[n] =
        axes[0].part + axes[0].parts * (axes[1].start + cell.i[1] + axes[1].cells * (axes[2].start + cell.i[2]));
    starts[table->rows[n] + 1]++;
  }
  GfCall(GfLatticeReduce(lattice, MPI_SUM, run_count + 1, starts));
  for (int run = 0; run < run_count; run++) starts[run + 1] += starts[run];
  GfRequire(starts[run_count] <= (double)PETSC_MAX_INT, GF_ERROR_SIZE,
            "%.0f markers exceed PETSc's largest index; use fewer, or a PETSc with 64-bit indices", starts[run_count]);
  table->total = (PetscInt)starts[run_count];
  for (PetscInt n = 0; n < swarm->count; n++) table->rows[n] = (PetscInt)starts[table->rows[n]]++;
  return GF_SUCCESS;
}

// The columns of a file: these, then for each component of a history its value and its change. The first has three rows.
enum { SEEDING, NUMBER, MATERIAL, VOLUME, POSITION };

static int CountColumns(const GfCargo *cargo)
{
  const GfSwarm *swarm = (const GfSwarm *)cargo;
  return POSITION + swarm->dimension + 2 * swarm->kind.width;
}

static const char *NameColumn(const GfCargo *cargo, int column)
{
  const GfSwarm *swarm = (const GfSwarm *)cargo;
  const int history = column - POSITION - swarm->dimension;
  if (history < 0)
    return (const char *[]){"seeding", "number", "material", "volume", "position"}[GfMin(column, POSITION)];
  if (history % 2) return "change";
  const GfProperty *property = swarm->kind.properties;
  while (history / 2 >= property->first + property->width) property++;
  return property->name;
}

static void MoveColumn(GfSwarm *swarm, int column, bool is_reading, double *values)
{
  const int history = column - POSITION - swarm->dimension;
#define MOVE(entry, Type) (is_reading ? (void)(values[n] = (double)(entry)) : (void)((entry) = (Type)values[n]))
  for (size_t n = 0; n < (size_t)swarm->count; n++) {
    if (column == NUMBER) MOVE(swarm->numbers[n], PetscInt64);
    if (column == MATERIAL) MOVE(swarm->materials[n], short);
    if (column == VOLUME) MOVE(swarm->volumes[n], float);
    if (column >= POSITION && history < 0) MOVE(swarm->positions[n * swarm->dimension + column - POSITION], double);
    if (history >= 0 && history % 2 == 0) MOVE(swarm->values[n * swarm->kind.width + history / 2], double);
    if (history >= 0 && history % 2 == 1) MOVE(swarm->changes[n * swarm->kind.width + history / 2], float);
  }
#undef MOVE
}

static GfErrorCode GetColumn(const GfCargo *cargo, int column, GfTable *table)
{
  GfSwarm *swarm = (GfSwarm *)cargo;
  if (column != SEEDING) {
    GfCall(GfSwarmAllocateTable(swarm, 1, table));
    MoveColumn(swarm, column, true, table->values);
    return GF_SUCCESS;
  }
  GfCall(GfTableAllocate(GfContextOf(cargo)->rank ? 0 : 3, 3, 1, table));
  for (PetscInt n = 0; n < table->count; n++) {
    table->rows[n] = n;
    table->values[n] = (double[]){swarm->kind.per_axis, (double)swarm->kind.next_number, swarm->kind.latest_step}[n];
  }
  return GF_SUCCESS;
}

static GfErrorCode ReadKind(const GfSwarm *model, int count, char *const names[], const GfTable columns[],
                            GfSwarmKind *kind)
{
  const GfLattice *lattice = GfLatticeOfSwarm(model);
  const int first_history = POSITION + model->dimension;
  double seeding[3] = {0};
  bool fits = count >= first_history && columns[SEEDING].total == 3;
  for (int c = NUMBER; c < count; c++) fits &= columns[c].total == columns[NUMBER].total;
  *kind = (GfSwarmKind){.are_tracers = model->kind.are_tracers};
  for (int c = first_history; c < count; c += 2)
    GfCall(GfEnsureProperty(lattice, names[c], strcmp(names[c], "stress") ? GF_SCALAR : GF_TENSOR, kind));
  GfRequire(fits && count == first_history + 2 * kind->width, GF_ERROR_FILE,
            "the columns of \"%s\" do not fit together", model->cargo.name);
  for (int p = 0; p < model->kind.property_count; p++)
    GfCall(GfEnsureProperty(lattice, model->kind.properties[p].name, model->kind.properties[p].shape, kind));
  for (PetscInt n = 0; n < columns[SEEDING].count; n++) seeding[columns[SEEDING].rows[n]] = columns[SEEDING].values[n];
  GfCall(GfReduce(lattice->context, MPI_SUM, 3, seeding));
  kind->per_axis = (int)seeding[0];
  kind->next_number = (int64_t)seeding[1];
  kind->latest_step = seeding[2];
  return GF_SUCCESS;
}

static GfErrorCode Assemble(const GfCargo *model, int count, char *const names[], const GfTable columns[],
                            GfCargo **cargo)
{
  GF_RELEASED GfSwarm *read = NULL;
  GF_CHART chart = {0};
  GfSwarmKind kind;
  GfCall(ReadKind((const GfSwarm *)model, count, names, columns, &kind));
  GfCall(GfSwarmCreate(model, &kind, columns[NUMBER].count, &read));
  for (int c = NUMBER; c < count; c++) MoveColumn(read, c, false, columns[c].values);
  GfCall(GfChartCreate(GfLatticeOfSwarm(read), &chart));
  return GfSwarmSettle(&chart, read, read->positions, NULL, (GfSwarm **)cargo);
}

const GfCargoMethods GfSwarmMethods = {CountColumns, NameColumn, GetColumn, Assemble};
