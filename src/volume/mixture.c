#include "volume/mixture.h"
#include "discretization/staggered/stencil.h"
#include "discretization/staggered/average.h"

void GfMixtureClear(GfMixture *mixture)
{
  for (int m = 0; mixture->shares && !mixture->markers && m < mixture->count; m++) GfPlanesClear(&mixture->shares[m]);
  if (!mixture->markers) free(mixture->shares);
  GfPlanesClear(&mixture->rock);
  GfRelease(&mixture->markers);
  *mixture = (GfMixture){0};
}

struct GfEvaluation_ GfFindCarrier(GfEvaluation evaluation, const char *name, GfCargo **cargo)
{
  const struct GfMarkers_ *hold = GfFieldFindHold(evaluation->u[0], GfLeafOf(evaluation)->scope, name);
  *cargo = hold ? hold->cargo : NULL;
  for (int l = 0; l < evaluation->op->leaf_count && hold; l++)
    if (evaluation->op->leaves[l]->methods.arrive && !strcmp(evaluation->op->leaves[l]->name, hold->cargo->name))
      return GfEvaluationFor(evaluation, l);
  *cargo = NULL;
  return GfEvaluationFor(evaluation, -1);
}

bool GfMayHaveMixture(GfEvaluation evaluation)
{
  return GfFieldRoot(evaluation->u[0])->holds[0].cargo || GfLatticeAt(evaluation)->grid->regions.count;
}

bool GfDiffersByRegion(const GfSetting *coefficient)
{
  for (int r = 0; r < coefficient->local_count; r++)
    if (GfDatumIn(coefficient, r) != &coefficient->datum) return true;
  return false;
}

static GfErrorCode CreateShares(int count, GfMixture *mixture)
{
  GfAllocate(count, &mixture->shares);
  mixture->count = count;
  mixture->has_materials = true;
  for (int m = 0; m < count; m++)
    GfCall(GfPlanesCreate(mixture->lattice, GfShareLayout(mixture->lattice), &mixture->shares[m]));
  return GF_SUCCESS;
}

// From the owned cells to the halo, the edges and the faces.
static GfErrorCode SpreadShares(GfMixture *mixture)
{
  const GfLattice *lattice = mixture->lattice;
  const int up = GfGridUpAxis(lattice->grid);
  const GfRange faces = GfOwned(lattice, GF_FACE(up));
  for (GfPlanes *shares = mixture->shares; shares < mixture->shares + mixture->count; shares++) {
    GfPlanes cells = {mixture->lattice, {1}, {shares->p[0]}};
    GfCall(GfPlanesExchange(&cells, GF_HALO));
    GfPlanesExtend(&cells);
    GfAverageToEdges(GF_MEAN_ARITHMETIC, shares);
    GF_FOR_SITES (face, lattice, faces)
      shares->p[shares->layout.count - 1][face.at] = GfOnFace(lattice, cells.p[0], up, face);
  }
  return GF_SUCCESS;
}

// The regions of a radial grid stay where they are. The last share is that of no region.
static GfErrorCode ShareRegions(GfMixture *mixture)
{
  const GfLattice *lattice = mixture->lattice;
  GfCall(CreateShares(lattice->grid->regions.count + 1, mixture));
  for (int i = 0; i < lattice->axes[0].count; i++) {
    const int region = lattice->grid->region_of[lattice->axes[0].start + i];
    mixture->shares[region < 0 ? mixture->count - 1 : region].p[0][i] = 1;
  }
  return SpreadShares(mixture);
}

static GfField FindComposition(GfEvaluation evaluation, int material)
{
  GfDiscretization discretization = GfLeafOf(evaluation)->discretization;
  GfField variable = GfFindInState(evaluation, discretization->grid->regions.items[material].name);
  return variable && variable->space == &discretization->spaces[GF_SCALAR] ? variable : NULL;
}

static GfErrorCode ShareCompositions(GfEvaluation evaluation, GfMixture *mixture)
{
  static const double TRACE = 1e-7; // of a material, which is not worth its law
  const GfRange cells = GfOwned(mixture->lattice, GF_CELL);
  const int count = mixture->lattice->grid->regions.count;
  int rest = -1;
  GfCall(CreateShares(count, mixture));
  for (int m = count - 1; m >= 0; m--) {
    GfField variable = FindComposition(evaluation, m);
    if (variable) GfPlanesGather(variable->data, NULL, &(GfPlanes){mixture->lattice, {1}, {mixture->shares[m].p[0]}});
    if (!variable) rest = m;
  }
  GF_FOR_SITES (cell, mixture->lattice, cells) {
    double sum = 0;
    for (int m = 0; m < count; m++) {
      double *share = &mixture->shares[m].p[0][cell.at];
      sum += *share = *share > TRACE ? *share : 0;
    }
    if (sum == 0 || (rest >= 0 && sum < 1 - TRACE)) sum += mixture->shares[GfMax(rest, 0)].p[0][cell.at] = 1 - sum;
    for (int m = 0; m < count; m++) mixture->shares[m].p[0][cell.at] /= sum;
  }
  return SpreadShares(mixture);
}

static GfErrorCode FindCargo(GfEvaluation evaluation, const char *name, GfCargo **cargo)
{
  (void)GfFindCarrier(evaluation, name, cargo);
  GfCheckArgument(!*cargo || (*cargo)->discretization == GfLeafOf(evaluation)->discretization,
                  "the %s and %s operators must share one discretization, or be given different scopes",
                  GfLeafOf(evaluation)->name, name);
  return GF_SUCCESS;
}

GfErrorCode GfMixtureLoad(GfEvaluation evaluation, GfMixture *mixture)
{
  GfLattice *lattice = GfLatticeAt(evaluation);
  GfCargo *markers, *surface;
  bool has_composition = false;
  *mixture = (GfMixture){lattice, 1};
  if (!GfMayHaveMixture(evaluation)) return GF_SUCCESS;
  if (lattice->grid->region_of && lattice->grid->regions.count) return ShareRegions(mixture);
  GfCall(FindCargo(evaluation, "surface", &surface));
  GfCall(FindCargo(evaluation, "markers", &markers));
  if (surface) GfCall(GfSurfaceFindRock((GfSurface *)surface, GfShareLayout(lattice), &mixture->rock));
  for (int m = 0; m < lattice->grid->regions.count; m++) has_composition |= FindComposition(evaluation, m) != NULL;
  GfCheckArgument(!markers || !has_composition,
                  "the materials have both markers and a compositional field; use one of them");
  if (!markers) return has_composition ? ShareCompositions(evaluation, mixture) : GF_SUCCESS;
  GfCall(GfSwarmProject((GfSwarm *)markers, 0, 0));
  mixture->markers = GfRetain(markers);
  mixture->count = mixture->markers->projection.count;
  mixture->shares = mixture->count > 1 ? mixture->markers->projection.shares : NULL;
  mixture->has_materials = true;
  return GF_SUCCESS;
}

const GfPlanes *GfFindHistory(const GfMixture *mixture, int material, const char *name)
{
  const int property = mixture->markers ? GfFindProperty(&mixture->markers->kind, name) : -1;
  return property < 0 ? NULL : &mixture->markers->projection.means[material][property];
}

GfErrorCode GfMembersList(const GfMixture *mixture, int material, GfMembers *members)
{
  const GfRange cells = GfOwned(mixture->lattice, GF_CELL);
  PetscInt n = 0;
  *members = (GfMembers){mixture, material};
  GfAllocate(GfRangeSize(cells), &members->cells);
  GfAllocate(GfRangeSize(cells), &members->sites);
  GF_FOR_SITES (cell, mixture->lattice, cells) {
    members->cells[members->count] = n++;
    members->sites[members->count] = cell.at;
    members->count += GfShareAt(mixture, material, 0, cell.at) > 0;
  }
  return GF_SUCCESS;
}

void GfMembersClear(GfMembers *members)
{
  free(members->cells);
  free(members->sites);
  free(members->coordinates);
}

void GfValuesClear(GfValues *values)
{
  GfFree(&values->varying);
}

// The arrays that one call of a function has asked for.
typedef struct {
  GfEvaluation evaluation;
  GfMembers *members;
  const GfRule *rule;
  int count;
  double **arrays;
} Loans;

static void ClearLoans(Loans *loans)
{
  while (loans->count) free(loans->arrays[--loans->count]);
  free(loans->arrays);
}

static GfErrorCode Lend(const void *source, const char *name, const double **values)
{
  Loans *loans = (Loans *)source;
  GfMembers *members = loans->members;
  GfCheckArgument((loans->rule->flags & GF_PROFILE) != GF_PROFILE,
                  "%s is a reference profile, so its function cannot ask for \"%s\"", loans->rule->name, name);
  GfField variable = GfFindInState(loans->evaluation, name);
  const GfPlanes *history = GfFindHistory(members->mixture, members->material, name);
  const bool is_strain_rate = !variable && !strcmp(name, "strain_rate"), is_pressure = !strcmp(name, "pressure");
  members->has_lent_strain_rate |= is_strain_rate;
  members->has_lent_pressure |= is_pressure;
  *values = is_strain_rate ? members->strain_rate : is_pressure ? members->pressure : NULL;
  if (*values) return GF_SUCCESS;
  if (variable && variable->space != &GfLeafOf(loans->evaluation)->discretization->spaces[GF_SCALAR]) variable = NULL;
  if (history && history->layout.count > 1) history = NULL;
  GfCheckArgument(variable || history || (members->mixture->markers && !strcmp(name, "plastic_strain")),
                  "a function asked for \"%s\", which is not a scalar in the cells of the state", name);
  GfExtend(loans->count, &loans->arrays);
  GfAllocate(members->count, &loans->arrays[loans->count]);
  double *array = loans->arrays[loans->count++];
  for (PetscInt n = 0; n < members->count && (variable || history); n++)
    array[n] = variable ? variable->data[members->cells[n]] : history->p[0][members->sites[n]];
  *values = array;
  return GF_SUCCESS;
}

static GfErrorCode ListCoordinates(GfDiscretization discretization, GfMembers *members, const double **coordinates)
{
  const size_t dimension = discretization->grid->dimension;
  GfCall(GfStaggeredGetCentres(discretization, coordinates));
  if (members->count == GfRangeSize(GfOwned(GfLatticeOf(discretization), GF_CELL))) return GF_SUCCESS;
  if (!members->coordinates) {
    GfAllocate(members->count * dimension, &members->coordinates);
    for (size_t n = 0; n < (size_t)members->count; n++)
      memcpy(members->coordinates + n * dimension, *coordinates + members->cells[n] * dimension,
             sizeof(double) * dimension);
  }
  *coordinates = members->coordinates;
  return GF_SUCCESS;
}

GfErrorCode GfResolveCoefficient(GfEvaluation evaluation, int coefficient, const GfMixture *mixture, int material,
                                 GfDatum *datum)
{
  const GfSetting *setting = &GfLeafOf(evaluation)->settings.coefficients[coefficient];
  GfField variable;
  GfCall(GfFindInput(evaluation, coefficient, &variable));
  GfCheckArgument(!GfDiffersByRegion(setting) || (!variable && mixture->has_materials),
                  variable ? "%s differs by material, but a variable of the state takes its place; give it one value"
                           : "%s differs by material, but nothing says where they are; join markers or a composition",
                  setting->rule.name);
  *datum = variable ? (GfDatum){.field = variable} : *GfDatumIn(setting, material);
  return GF_SUCCESS;
}

GfErrorCode GfEvaluateForMembers(GfEvaluation evaluation, int coefficient, GfMembers *members, GfValues *values)
{
  GfOperator leaf = GfLeafOf(evaluation);
  const GfSetting *setting = &leaf->settings.coefficients[coefficient];
  GF_SCOPED(ClearLoans) Loans loans = {evaluation, members, &setting->rule};
  GfWhere where = {members->count, .points = {.time = evaluation->time, .find = Lend, .source = &loans}};
  GfDatum datum;
  GfCall(GfResolveCoefficient(evaluation, coefficient, members->mixture, members->material, &datum));
  values->constant = datum.values[0];
  if (GfIsConstant(&datum)) return GF_SUCCESS;
  if (!values->varying) GfAllocate(members->count, &values->varying);
  const bool is_in_cells = datum.field && datum.field->space == &leaf->discretization->spaces[GF_SCALAR];
  for (PetscInt n = 0; n < members->count && is_in_cells; n++)
    values->varying[n] = datum.field->data[members->cells[n]];
  // The centres take much memory, and a field in the cells needs them only to say where it is at fault.
  if (is_in_cells && !GfAgree(GfContextOf(leaf), GfCheckValues(&setting->rule, 0, where, 1, values->varying)))
    return GF_SUCCESS;
  GfCall(ListCoordinates(leaf->discretization, members, &where.coordinates));
  if (!is_in_cells) return GfEvaluateDatum(leaf, setting, &datum, where, values->varying);
  return GfAgree(GfContextOf(leaf),
                 GfCheckValues(&setting->rule, leaf->discretization->grid->dimension, where, 1, values->varying));
}
