// The Jacobian of an operator on elements. The tangents of its terms at the quadrature points are shifted, contracted with
// the shape functions into a block for each cell, and projected onto the directions that the constraints leave free.
#include "element/matrix.h"

typedef struct {
  GfTerm term;
  const double *shifts;
  double *sizes; // of the own variables
  GfDerivative *derivative;
  GfCellMatrix *blocks; // by pair of components
  GfFilling *filling;
} Assembly;

static void ClearAssembly(Assembly *assembly)
{
  free(assembly->sizes);
  free(assembly->derivative);
  free(assembly->blocks);
}

static GfErrorCode BeginAssembly(GfBatch batch, Assembly *assembly)
{
  GfEvaluation evaluation = batch->evaluation;
  int widest = 0;
  GfAllocate(batch->leaf->variable_count, &assembly->sizes);
  for (int v = 0; v < batch->leaf->variable_count; v++) {
    GfCall(GfFieldMaxima(GfOwn(evaluation, evaluation->u[0], v), &assembly->sizes[v]));
    assembly->sizes[v] = fmax(assembly->sizes[v], batch->leaf->variables[v].scale);
    widest = GfMax(widest, batch->leaf->variables[v].space->components);
  }
  GfAllocate(1, &assembly->derivative);
  GfAllocate(widest * widest, &assembly->blocks);
  return GF_SUCCESS;
}

static bool Counts(GfBatch batch, const GfTangent *tangent, const double shifts[3], int variable, int by)
{
  return tangent->variable == variable && tangent->by == by && shifts[tangent->order] != 0 &&
         tangent->buffer.serial == batch->serial;
}

// Marks the parts that one variable's terms have a derivative by another in. Returns whether there are any.
static bool Survey(GfBatch batch, const Assembly *assembly, int variable, int by)
{
  GfDerivative *derivative = assembly->derivative;
  memset(derivative->has_rows, 0, sizeof derivative->has_rows);
  memset(derivative->has_columns, 0, sizeof derivative->has_columns);
  for (int t = 0; t < batch->tangents.count; t++) {
    const GfTangent *tangent = (const GfTangent *)batch->tangents.items + t;
    if (Counts(batch, tangent, assembly->shifts, variable, by))
      derivative->has_rows[tangent->part] = derivative->has_columns[tangent->by_part] = true;
  }
  if (derivative->has_columns[GF_PART_LAPLACIAN]) GfMeasureCorners(batch->geometry);
  return derivative->has_rows[GF_PART_VALUE] || derivative->has_rows[GF_PART_GRADIENT];
}

static const int FIRST_PLACES[GF_PARTS] = {0, 1, GF_PLACE_LAPLACIAN, GF_PLACE_CENTRE};

// The shifted derivative of component c of a variable's terms by component d of another.
static void Collect(GfBatch batch, const Assembly *assembly, int variable, int by, int c, int d)
{
  const GfGeometry *geometry = batch->geometry;
  GfDerivative *derivative = assembly->derivative;
  memset(derivative->entries, 0, sizeof derivative->entries);
  for (int t = 0; t < batch->tangents.count; t++) {
    const GfTangent *tangent = (const GfTangent *)batch->tangents.items + t;
    if (!Counts(batch, tangent, assembly->shifts, variable, by)) continue;
    const int rows = GfPartEntries(geometry, 1, tangent->part), columns = GfPartEntries(geometry, 1, tangent->by_part);
    const int all_columns = columns * batch->leaf->variables[by].space->components;
    for (int a = 0; a < rows; a++)
      for (int b = 0; b < columns; b++) {
        const size_t entry = (c * rows + a) * all_columns + d * columns + b;
        GfAddScaled(geometry->count, assembly->shifts[tangent->order], tangent->buffer.values + entry * geometry->count,
                    derivative->entries[FIRST_PLACES[tangent->part] + a][FIRST_PLACES[tangent->by_part] + b]);
      }
  }
}

// Fills the blocks, and returns whether there are any.
static bool Integrate(GfBatch batch, const Assembly *assembly, int variable, int by)
{
  const GfSpace *rows = batch->leaf->variables[variable].space, *columns = batch->leaf->variables[by].space;
  if (!Survey(batch, assembly, variable, by)) return false;
  for (int c = 0; c < rows->components; c++)
    for (int d = 0; d < columns->components; d++) {
      Collect(batch, assembly, variable, by, c, d);
      GfContract(batch->geometry, GfLagrangeOf(rows)->degree, GfLagrangeOf(columns)->degree, assembly->derivative,
                 assembly->blocks[c * columns->components + d]);
    }
  return true;
}

// The variables count from the pattern's first.
static void Scatter(GfBatch batch, const Assembly *assembly, int variable, int by)
{
  const GfPattern *pattern = assembly->filling->pattern;
  const GfNodes *nodes = GfLagrangeOf(pattern->spaces[variable])->nodes;
  const int height = pattern->spaces[variable]->components, width = pattern->spaces[by]->components;
  const int per_cell = GfLagrangeOf(pattern->spaces[by])->nodes->per_cell;
  for (int lane = 0; lane < batch->lanes; lane++)
    for (int i = 0; i < nodes->per_cell; i++) {
      const size_t slot = (size_t)batch->cells[lane] * nodes->per_cell + i;
      const int *places = pattern->couplings[variable * pattern->count + by].of_cells + slot * per_cell;
      for (int c = 0; c < height && nodes->of_cells[slot] < nodes->owned; c++) {
        const PetscInt row = pattern->offsets[variable] + (PetscInt)height * nodes->of_cells[slot] + c;
        for (int j = 0; j < per_cell; j++) {
          double *entries = GfEntryAt(assembly->filling, row, places[j]);
          for (int d = 0; d < width; d++) entries[d] += assembly->blocks[c * width + d][i][j][lane];
        }
      }
    }
}

static GfErrorCode AddBatch(GfBatch batch, void *data)
{
  const Assembly *assembly = data;
  const GfPattern *pattern = assembly->filling->pattern;
  GfCall(GfLinearizeTerm(batch, assembly->term, assembly->shifts, assembly->sizes));
  for (int v = 0; v < pattern->count; v++)
    for (int by = 0; by < pattern->count; by++)
      if (Integrate(batch, assembly, pattern->first + v, pattern->first + by)) Scatter(batch, assembly, v, by);
  return GF_SUCCESS;
}

GfErrorCode GfAddDerivative(GfBatch batch, GfTerm term, GfPass pass, const double shifts[3], GfFilling *filling)
{
  GF_SCOPED(ClearAssembly) Assembly assembly = {term, shifts, .filling = filling};
  GfCall(BeginAssembly(batch, &assembly));
  if (term.tangent) return GfRunPass(batch, pass, AddBatch, &assembly);
  return GfVisitTerms(batch, true, &assembly.term, AddBatch, &assembly);
}

// Keeps the free directions of `width` values that are `stride` apart.
static void Project(const GfFixing *fixing, int width, ptrdiff_t stride, double *values)
{
  static const double ZEROS[GF_MAX_COMPONENTS] = {0};
  double vector[GF_MAX_COMPONENTS];
  for (int c = 0; c < width; c++) vector[c] = values[c * stride];
  GfImpose(fixing, width, ZEROS, vector);
  for (int c = 0; c < width; c++) values[c * stride] = vector[c];
}

static void DropColumns(const GfUnknown *unknown, int by, const GfFilling *filling)
{
  const GfPattern *pattern = filling->pattern;
  for (int v = 0; v < pattern->count; v++) {
    const GfCoupling *coupling = &pattern->couplings[v * pattern->count + by];
    const int height = pattern->spaces[v]->components;
    for (PetscInt node = 0; node < pattern->spaces[v]->size / height; node++)
      for (PetscInt entry = coupling->graph.starts[node]; entry < coupling->graph.starts[node + 1]; entry++) {
        const int fixing = unknown->fixing_of[coupling->graph.nodes[entry]];
        for (int c = 0; c < height && fixing >= 0; c++)
          Project(&unknown->fixings[fixing], unknown->space->components, 1,
                  GfEntryAt(filling, pattern->offsets[v] + height * node + c, coupling->places[entry]));
      }
  }
}

static void ReplaceRows(const GfFixing *fixing, int variable, double stiffness, const GfFilling *filling)
{
  const GfPattern *pattern = filling->pattern;
  const GfCoupling *own = &pattern->couplings[variable * pattern->count + variable];
  const int width = pattern->spaces[variable]->components;
  const PetscInt row = pattern->offsets[variable] + (PetscInt)width * fixing->node;
  for (int part = 0; part < 2; part++) {
    const PetscInt start = pattern->starts[part][row], length = pattern->starts[part][row + 1] - start;
    for (PetscInt n = 0; n < length; n++) Project(fixing, width, length, filling->values[part] + start + n);
  }
  PetscInt entry = own->graph.starts[fixing->node];
  while (own->graph.nodes[entry] != fixing->node) entry++;
  for (int c = 0; c < width; c++) {
    double *diagonal = GfEntryAt(filling, row + c, own->places[entry]);
    diagonal[c] += stiffness;
    for (int d = 0; d < width && fixing->boundary < 0; d++) diagonal[d] -= stiffness * fixing->free[c][d];
  }
}

GfErrorCode GfElementJacobian(GfEvaluation evaluation, Mat *jacobian, void *user)
{
  GF_ENTRY; // for a caller's operator, this is called as the host's
  GF_BATCH batch = NULL;
  GF_SCOPED(GfFillingAbandon) GfFilling filling = {0};
  GfOperator leaf = GfLeafOf(evaluation);
  GfElements *elements = leaf->elements;
  const double *shifts = GfShiftsOf(evaluation);
  GfCall(GfBatchCreate(evaluation, &batch));
  if (!elements->pattern) GfCall(GfPatternCreate(leaf, 0, leaf->variable_count, &elements->pattern));
  GfCall(GfFillingBegin(elements->pattern, jacobian, &filling));
  GfCall(GfAddDerivative(batch, (GfTerm){NULL}, (GfPass){0}, shifts, &filling));
  for (int v = 0; v < leaf->variable_count && GfSeesGiven(leaf); v++) DropColumns(&elements->unknowns[v], v, &filling);
  for (int v = 0; v < leaf->variable_count; v++) {
    const GfUnknown *unknown = &elements->unknowns[v];
    const double stiffness = GfConstraintStiffness(evaluation, unknown, leaf->variables[v].order);
    for (int f = 0; f < unknown->owned_fixings; f++)
      ReplaceRows(&unknown->fixings[f], v, stiffness * (evaluation->finds_rates ? 1 : shifts[0]), &filling);
  }
  double differences = leaf->differences_points;
  GfCall(GfReduce(GfContextOf(leaf), MPI_MAX, 1, &differences));
  leaf->differences_points = differences;
  return GfFillingEnd(&filling);
}

static GfErrorCode MeasureBatch(GfBatch batch, void *data)
{
  static const double ALL[3] = {1, 1, 1}, UNITS[3][3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
  Assembly *assembly = data;
  GfCall(GfLinearizeTerm(batch, assembly->term, ALL, assembly->sizes));
  for (int v = 0; v < batch->leaf->variable_count; v++)
    for (int order = 0; order < 3; order++) {
      GfUnknown *unknown = &batch->elements->unknowns[v];
      assembly->shifts = UNITS[order];
      if (!Integrate(batch, assembly, v, v)) continue;
      for (int i = 0; i < unknown->nodes->per_cell; i++)
        unknown->diagonals[order] = fmax(unknown->diagonals[order], fabs(assembly->blocks[0][i][i][0]));
    }
  return GF_SUCCESS;
}

// To powers of two, so that a run that is resumed from another state mostly has the same.
static void Round(double diagonals[3])
{
  for (int order = 0; order < 3; order++)
    if (isnormal(diagonals[order])) diagonals[order] = ldexp(1, ilogb(diagonals[order]));
}

// Only the order of magnitude matters, so the mesh's first cell stands for all.
GfErrorCode GfMeasureDiagonals(GfEvaluation evaluation)
{
  GfOperator leaf = GfLeafOf(evaluation);
  GfElements *elements = leaf->elements;
  GF_BATCH batch = NULL;
  GF_SCOPED(ClearAssembly) Assembly assembly = {0};
  if (elements && elements->measured_serial == leaf->settings.serial + 1) return GF_SUCCESS;
  GfCall(GfBatchCreateBare(evaluation, &batch));
  GfCall(BeginAssembly(batch, &assembly));
  const GfMesh *mesh = batch->elements->mesh;
  const GfList first = {mesh->cell_count > 0 && mesh->cell_numbers[0] == 0, 1, (int[]){0}};
  assembly.term = batch->elements->cell;
  GfCall(GfRunPass(batch, (GfPass){GF_IN_CELLS, &first}, MeasureBatch, &assembly));
  assembly.term = batch->elements->lumped;
  if (assembly.term.residual) GfCall(GfRunPass(batch, (GfPass){GF_AT_NODES, &first}, MeasureBatch, &assembly));
  for (int v = 0; v < leaf->variable_count; v++)
    GfCall(GfReduce(GfContextOf(leaf), MPI_MAX, 3, batch->elements->unknowns[v].diagonals));
  for (int v = 0; v < leaf->variable_count; v++) Round(batch->elements->unknowns[v].diagonals);
  batch->elements->measured_serial = leaf->settings.serial + 1;
  return GF_SUCCESS;
}
