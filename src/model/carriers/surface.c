// The operator of a free surface. A column's height changes by the flow through its own level, and by what crosses its sides
// between that level and the one there. So volume is conserved as well as the flow conserves it. Heights at the sides are
// upwind and limited, and both that and diffusion take Heun's substeps, within Strang's splitting.
#include "model/carriers/carrier.h"
#include <geoflow/surface.h>

enum { DIFFUSIVITY = GF_CARRIER_COEFFICIENTS, AIR_VISCOSITY };
static const double MOST_SUBSTEPS = 1e7;

static double Overlap(const double *nodes, double height)
{
  return fmax(0, fmin(height, nodes[1]) - nodes[0]);
}

// The height at the lower side of a site's column, as the column on one side or the other foresees it.
static double SideHeight(const GfLattice *lattice, const double *heights, int a, GfSite face, bool is_from_below)
{
  const GfMetric *m = &lattice->axes[a].metric;
  const GfSite cell = GfShift(lattice, face, a, -is_from_below);
  const int i = cell.i[a];
  const double own = heights[GfColumnOf(lattice, cell)];
  const double behind = (own - heights[GfColumnOf(lattice, GfShift(lattice, cell, a, -1))]) * m->inverse_length[1][i];
  const double ahead = (heights[GfColumnOf(lattice, GfShift(lattice, cell, a, 1))] - own) * m->inverse_length[1][i + 1];
  return own + (m->position[1][face.i[a]] - m->position[0][i]) * GfLimitedSlope(behind, ahead, 0);
}

// Whether a cell is the one that holds a height; the first and the last take what lies beyond.
static bool Holds(const GfAxis *axis, int i, double height)
{
  const double *nodes = axis->metric.position[1] + i;
  return (height > nodes[0] || axis->start + i == 0) && (height <= nodes[1] || axis->start + i + 1 == axis->cells);
}

static GfRange CellsNear(const GfLattice *lattice, const double *heights, int count)
{
  const int up = lattice->dimension - 1;
  const double *nodes = lattice->axes[up].metric.position[1];
  GfRange cells = GfOwned(lattice, GF_CELL);
  double extremes[2];
  GfArrayExtremes(count, heights, extremes);
  while (cells.lower[up] + 1 < cells.upper[up] && nodes[cells.lower[up] + 1] < -extremes[0]) cells.lower[up]++;
  while (cells.lower[up] + 1 < cells.upper[up] && nodes[cells.upper[up] - 1] > extremes[1]) cells.upper[up]--;
  return cells;
}

static double RiseAt(const GfPlanes *velocity, GfSite cell, double height)
{
  const int up = velocity->lattice->dimension - 1;
  const GfMetric *m = &velocity->lattice->axes[up].metric;
  const double *w = velocity->p[up] + cell.at,
               share = (height - m->position[1][cell.i[up]]) * m->inverse_length[0][cell.i[up]];
  return w[0] + fmax(0, fmin(share, 1)) * (w[velocity->lattice->stride[up]] - w[0]);
}

typedef struct {
  const GfLattice *lattice;
  int count;
  const GfPlanes *velocity;
  const double *diffusivities;
} Motion;

static GfErrorCode FindAdvection(const Motion *motion, const double *heights, double *rates)
{
  const GfLattice *lattice = motion->lattice;
  const int up = lattice->dimension - 1;
  const GfRange cells = CellsNear(lattice, heights, motion->count);
  GF_FOR_SITES (cell, lattice, cells) {
    const int column = GfColumnOf(lattice, cell);
    const double *nodes = lattice->axes[up].metric.position[1] + cell.i[up], own = Overlap(nodes, heights[column]);
    if (Holds(&lattice->axes[up], cell.i[up], heights[column]))
      rates[column] += RiseAt(motion->velocity, cell, heights[column]);
    for (int side = 0; side < 2 * up; side++) {
      const int a = side / 2;
      const GfSite face = GfShift(lattice, cell, a, side % 2);
      const double speed = motion->velocity->p[a][face.at];
      rates[column] -= GfOutwardSign(side) * speed * GfInverseLength(lattice, GF_CELL, a, cell) *
                       (Overlap(nodes, SideHeight(lattice, heights, a, face, speed > 0)) - own);
    }
  }
  return GfLatticeReduce(lattice, MPI_SUM, motion->count, rates);
}

// Without heights, it gives the rate at which each column would lose a unit of its own.
static GfErrorCode FindDiffusion(const Motion *motion, const double *heights, double *rates)
{
  const GfLattice *lattice = motion->lattice;
  for (int a = 0, stride = 1; a < lattice->dimension - 1; stride *= lattice->axes[a++].cells) {
    const GfAxis *axis = &lattice->axes[a];
    for (int column = 0; column < motion->count; column++) {
      const int i = column / stride % axis->cells, j = (i + 1) % axis->cells, next = column + (j - i) * stride;
      if (j == 0 && !axis->periodic) continue;
      const double widths[] = {axis->nodes[i + 1] - axis->nodes[i], axis->nodes[j + 1] - axis->nodes[j]};
      const double conductance =
          2 / (widths[0] / motion->diffusivities[column] + widths[1] / motion->diffusivities[next]);
      rates[column] += conductance * (heights ? heights[next] - heights[column] : 1) / widths[0];
      rates[next] += conductance * (heights ? heights[column] - heights[next] : 1) / widths[1];
    }
  }
  return GF_SUCCESS;
}

// `fastest` is the rate whose inverse is a substep.
static GfErrorCode Integrate(const Motion *motion, GfErrorCode (*find)(const Motion *, const double *, double *),
                             double time, double fastest, double *heights)
{
  const double substeps = ceil(time * fastest), step = time / substeps;
  GfRequire(substeps <= MOST_SUBSTEPS, GF_ERROR_NOT_CONVERGED,
            "the surface would need %.3g substeps; use shorter steps", substeps);
  GF_NUMBERS(rates, 2 * motion->count);
  GF_NUMBERS(foreseen, motion->count);
  for (int substep = 0; substep < substeps; substep++) {
    memset(rates, 0, sizeof(double) * 2 * motion->count);
    GfCall(find(motion, heights, rates));
    for (int n = 0; n < motion->count; n++) foreseen[n] = heights[n] + step * rates[n];
    GfCall(find(motion, foreseen, rates + motion->count));
    for (int n = 0; n < motion->count; n++) heights[n] += step * (rates[n] + rates[motion->count + n]) / 2;
  }
  return GF_SUCCESS;
}

static GfErrorCode Diffuse(GfEvaluation evaluation, double time, GfSurface *surface)
{
  static const double FEWEST_SUBSTEPS = 4; // for their accuracy, where the columns are few
  GfOperator leaf = GfLeafOf(evaluation);
  const GfLattice *lattice = GfLatticeAt(evaluation);
  const GfSetting *setting = &leaf->settings.coefficients[DIFFUSIVITY];
  double extremes[2];
  if (GfVanishes(evaluation, DIFFUSIVITY)) return GF_SUCCESS;
  GF_NUMBERS(points, (size_t)surface->count * lattice->dimension);
  GF_NUMBERS(diffusivities, surface->count);
  GF_NUMBERS(rates, surface->count);
  const double *levels = lattice->axes[lattice->dimension - 1].nodes,
               top = levels[lattice->axes[lattice->dimension - 1].cells];
  for (int n = 0; n < surface->count; n++)
    GfColumnPoint(lattice, n, fmax(levels[0], fmin(surface->heights[n], top)), points + (size_t)n * lattice->dimension);
  GfCall(GfEvaluateDatum(leaf, setting, &setting->datum, (GfWhere){surface->count, points, {.time = time}},
                         diffusivities));
  GfCall(GfShareFirst(lattice->context, sizeof(double) * surface->count, diffusivities));
  const Motion motion = {lattice, surface->count, .diffusivities = diffusivities};
  GfCall(FindDiffusion(&motion, NULL, rates));
  GfArrayExtremes(surface->count, rates, extremes);
  return Integrate(&motion, FindDiffusion, evaluation->step / 2,
                   fmax(2 * extremes[1], 2 * FEWEST_SUBSTEPS / evaluation->step), surface->heights);
}

static GfErrorCode Move(GfEvaluation evaluation, void *user)
{
  const GfSurface *before = GfOwnCargo(evaluation, evaluation->carriage->before);
  GF_RELEASED GfSurface *moved = NULL;
  GF_PLANES velocity = {0};
  double rate;
  GfCall(GfLoadMeanVelocity(evaluation, &velocity));
  GfCall(GfCrossingRate(&velocity, &rate));
  GfCall(GfSurfaceCreate(&before->cargo, true, &moved));
  memcpy(moved->heights, before->heights, sizeof(double) * before->count);
  GfCall(Diffuse(evaluation, evaluation->time - 0.75 * evaluation->step, moved));
  GfCall(Integrate(&(Motion){velocity.lattice, moved->count, &velocity}, FindAdvection, evaluation->step,
                   2 * (velocity.lattice->dimension - 1) * rate, moved->heights));
  GfCall(Diffuse(evaluation, evaluation->time - 0.25 * evaluation->step, moved));
  return GfFieldStow(evaluation->u[0], moved);
}

static GfErrorCode Start(GfEvaluation evaluation, GfField state, void *user)
{
  GfOperator leaf = GfLeafOf(evaluation);
  GF_RELEASED GfSurface *surface = NULL;
  for (int h = 0; h < GF_MOST_CARGO && state->holds[h].cargo; h++)
    GfRequire(state->holds[h].cargo->methods != &GfSurfaceMethods, GF_ERROR_UNSUPPORTED,
              "a state can have only one surface");
  GfCall(GfSurfaceCreate(
      &(GfCargo){.methods = &GfSurfaceMethods, .name = leaf->name, .discretization = leaf->discretization}, false,
      &surface));
  return GfFieldStow(state, surface);
}

static GfErrorCode Prepare(GfEvaluation evaluation, void *user)
{
  const GfSurface *surface = GfOwnCargo(evaluation, evaluation->u[0]);
  GfRequire(surface && surface->count, GF_ERROR_ORDER,
            "the state's surface has no height; call GfFieldSetSurface first");
  return GF_SUCCESS;
}

static GfErrorCode Check(GfEvaluation evaluation, void *user)
{
  static const double ROUND_OFF = 1e-9; // of the box's height
  const GfSurface *surface = GfOwnCargo(evaluation, evaluation->u[0]);
  const GfLattice *lattice = GfLatticeAt(evaluation);
  const GfAxis *up = &lattice->axes[lattice->dimension - 1];
  const double bottom = up->nodes[0], top = up->nodes[up->cells];
  for (int n = 0; n < surface->count; n++) {
    double point[3];
    if (surface->heights[n] > bottom && surface->heights[n] <= top + ROUND_OFF * (top - bottom)) continue;
    GfColumnPoint(lattice, n, surface->heights[n], point);
    return GfError(GF_ERROR_MODEL, "the surface leaves the box at %s, t = %g; give it more room",
                   GfPointText(lattice->dimension, point).text, evaluation->time);
  }
  return GF_SUCCESS;
}

// Along the surface, it is that of the rock's highest cells, carried on in a straight line.
static GfErrorCode FindVelocities(GfEvaluation evaluation, double **velocities)
{
  const GfSurface *surface = GfOwnCargo(evaluation, evaluation->u[0]);
  const GfLattice *lattice = GfLatticeAt(evaluation);
  const int up = lattice->dimension - 1;
  const GfAxis *axis = &lattice->axes[up];
  const GfRange cells = CellsNear(lattice, surface->heights, surface->count);
  GF_PLANES velocity = {0};
  GfCall(GfLoadCoefficient(evaluation, GF_CARRIER_VELOCITY, &velocity));
  GfAllocate((size_t)surface->count * lattice->dimension, velocities);
  GF_FOR_SITES (cell, lattice, cells) {
    const int column = GfColumnOf(lattice, cell), i = cell.i[up];
    double *own = *velocities + (size_t)column * lattice->dimension;
    if (!Holds(axis, i, surface->heights[column])) continue;
    const double reach = (surface->heights[column] - axis->metric.position[0][i]) * axis->metric.inverse_length[1][i];
    own[up] = RiseAt(&velocity, cell, surface->heights[column]);
    for (int a = 0; a < up; a++)
      own[a] = (1 + reach) * GfCellMean(lattice, velocity.p[a], GF_FACE(a), cell) -
               reach * GfCellMean(lattice, velocity.p[a], GF_FACE(a), GfShift(lattice, cell, up, -1));
  }
  return GfLatticeReduce(lattice, MPI_SUM, surface->count * lattice->dimension, *velocities);
}

static double MeanOverColumns(const GfLattice *lattice, int count, const double *values)
{
  double sum = 0, area = 0;
  for (int n = 0; n < count; n++) {
    sum += GfColumnArea(lattice, n) * values[n];
    area += GfColumnArea(lattice, n);
  }
  return sum / area;
}

static GfErrorCode MeanHeight(GfEvaluation evaluation, double *value, void *user)
{
  const GfSurface *surface = GfOwnCargo(evaluation, evaluation->u[0]);
  *value = MeanOverColumns(GfLatticeAt(evaluation), surface->count, surface->heights);
  return GF_SUCCESS;
}

static double Extreme(GfEvaluation evaluation, bool is_greatest)
{
  const GfSurface *surface = GfOwnCargo(evaluation, evaluation->u[0]);
  double extremes[2];
  GfArrayExtremes(surface->count, surface->heights, extremes);
  return is_greatest ? extremes[1] : -extremes[0];
}

static GfErrorCode LeastHeight(GfEvaluation evaluation, double *value, void *user)
{
  *value = Extreme(evaluation, false);
  return GF_SUCCESS;
}

static GfErrorCode GreatestHeight(GfEvaluation evaluation, double *value, void *user)
{
  *value = Extreme(evaluation, true);
  return GF_SUCCESS;
}

static GfErrorCode SurfaceVrms(GfEvaluation evaluation, double *value, void *user)
{
  const GfLattice *lattice = GfLatticeAt(evaluation);
  const int count = ((const GfSurface *)GfOwnCargo(evaluation, evaluation->u[0]))->count;
  GF_FREED double *velocities = NULL;
  GF_NUMBERS(squares, count);
  GfCall(FindVelocities(evaluation, &velocities));
  for (int n = 0; n < count * lattice->dimension; n++) squares[n / lattice->dimension] += velocities[n] * velocities[n];
  *value = sqrt(MeanOverColumns(lattice, count, squares));
  return GF_SUCCESS;
}

// Repeats the columns' values all the way down.
static GfErrorCode CreateColumnField(GfEvaluation evaluation, const char *name, GfShape shape, const double *values,
                                     GfField *field)
{
  GfLattice *lattice = GfLatticeAt(evaluation);
  GF_PLANES planes = {0};
  GfCall(GfPlanesCreateFor(lattice, shape, &planes));
  for (int c = 0, width = planes.layout.count; c < width; c++) {
    const GfRange sites = GfOwned(lattice, planes.layout.locations[c]);
    const int back = shape == GF_VECTOR && c < lattice->dimension - 1;
    GF_FOR_SITES (site, lattice, sites)
      planes.p[c][site.at] = (values[GfColumnOf(lattice, site) * width + c] +
                              values[GfColumnOf(lattice, GfShift(lattice, site, c, -back)) * width + c]) /
                             2;
  }
  GfCall(GfFieldCreate(GfLeafOf(evaluation)->discretization, name, shape, field));
  GfPlanesScatter(&planes, NULL, GfFieldWrite(*field));
  return GF_SUCCESS;
}

static GfErrorCode DeriveHeight(GfEvaluation evaluation, const char *name, GfField *field, void *user)
{
  return CreateColumnField(evaluation, name, GF_SCALAR,
                           ((const GfSurface *)GfOwnCargo(evaluation, evaluation->u[0]))->heights, field);
}

static GfErrorCode DeriveVelocity(GfEvaluation evaluation, const char *name, GfField *field, void *user)
{
  GF_FREED double *velocities = NULL;
  GfCall(FindVelocities(evaluation, &velocities));
  return CreateColumnField(evaluation, name, GF_VECTOR, velocities, field);
}

static GfErrorCode DeriveRock(GfEvaluation evaluation, const char *name, GfField *field, void *user)
{
  GF_PLANES rock = {0};
  GfCall(GfSurfaceFindRock(GfOwnCargo(evaluation, evaluation->u[0]), (GfLayout){1}, &rock));
  GfCall(GfFieldCreate(GfLeafOf(evaluation)->discretization, name, GF_SCALAR, field));
  GfPlanesScatter(&rock, NULL, GfFieldWrite(*field));
  return GF_SUCCESS;
}

GfErrorCode GfOperatorCreateSurface(GfDiscretization staggered, GfOperator *op)
{
  GF_ENTRY;
  static const GfRule coefficients[] = {GF_CARRIER_RULES,
                                        {"surface_diffusivity", 0, GF_VARIES | GF_NOT_NEGATIVE},
                                        {"air_viscosity", 0, GF_NOT_NEGATIVE},
                                        {NULL}};
  static const GfDiagnostic diagnostics[] = {{"mean_height", MeanHeight},
                                             {"least_height", LeastHeight},
                                             {"greatest_height", GreatestHeight},
                                             {"surface_vrms", SurfaceVrms},
                                             {"rock", .derive = DeriveRock},
                                             {"surface_height", .derive = DeriveHeight},
                                             {"surface_velocity", .derive = DeriveVelocity},
                                             {NULL}};
  static const GfModel model = {"surface",
                                0,
                                {.stable_step = GfCarrierStableStep,
                                 .initialize = Start,
                                 .prepare = Prepare,
                                 .check = Check,
                                 .depart = Move,
                                 .arrive = Move},
                                coefficients,
                                NULL,
                                diagnostics};
  GfCheckStaggered(staggered);
  GfCheckPointer(op);
  GfGrid grid = staggered->grid;
  GfRequire(grid->kind == GF_GRID_BOX && !grid->periodic[grid->dimension - 1], GF_ERROR_UNSUPPORTED,
            "a free surface needs a box with a bottom and a top, and this grid is %s%s",
            grid->kind == GF_GRID_BOX ? "periodic" : "a ", grid->kind == GF_GRID_BOX ? "" : GfGridKindName(grid));
  GF_RELEASED GfOperator created = NULL;
  GfCall(GfOperatorCreateModel(staggered, &model, &created));
  return GfOperatorPublish(created, op);
}
