// Structured orthogonal grids: a list of nodes along each axis.
#include "grid/grid.h"

bool GfGridIsStructured(GfGrid grid)
{
  return grid->kind <= GF_GRID_RADIAL;
}

int GfGridUpAxis(GfGrid grid)
{
  return grid->kind == GF_GRID_BOX ? grid->dimension - 1 : 0;
}

int GfGridLongitudeAxis(GfGrid grid)
{
  if (grid->kind == GF_GRID_ANNULUS) return 1;
  return grid->kind == GF_GRID_SECTOR || grid->kind == GF_GRID_SPHERE ? 2 : -1;
}

bool GfGridIsRound(GfGrid grid)
{
  const int phi = GfGridLongitudeAxis(grid);
  return phi >= 0 && grid->periodic[phi] && GfGridExtent(grid, phi) > 2 * GF_PI * (1 - 1e-12);
}

double GfWrapLongitude(GfGrid grid, double phi)
{
  const double first = grid->nodes[GfGridLongitudeAxis(grid)][0];
  return phi >= first && phi <= first + 2 * GF_PI ? phi : phi - 2 * GF_PI * floor((phi - first) / (2 * GF_PI));
}

double GfGridExtent(GfGrid grid, int axis)
{
  return grid->nodes[axis][grid->cells[axis]] - grid->nodes[axis][0];
}

double GfGridThickness(GfGrid grid)
{
  double thickness = GfGridExtent(grid, GfGridUpAxis(grid));
  for (int a = 0; a < grid->dimension && grid->kind == GF_GRID_BOX; a++)
    if (!grid->periodic[a]) thickness = fmin(thickness, GfGridExtent(grid, a));
  return thickness;
}

static GfErrorCode NameBoundaries(GfGrid grid)
{
  static const char *const box[] = {"left", "right", "front", "back", "bottom", "top"};
  static const char *const spherical[] = {"bottom", "top", "north", "south", "west", "east"};
  static const char *const radial[] = {"inner", "outer"};
  for (int b = 0; b < 2 * grid->dimension; b++) {
    const char *name = spherical[b], *alias = b < 2 && grid->kind != GF_GRID_BOX ? radial[b] : NULL;
    if (grid->kind == GF_GRID_BOX) name = box[grid->dimension == 2 && b >= 2 ? b + 2 : b];
    if ((grid->kind == GF_GRID_SHELL || grid->kind == GF_GRID_SPHERE) && b >= 2) name = NULL;
    if (grid->kind == GF_GRID_ANNULUS && b >= 2) name = spherical[b + 2];
    if (grid->kind == GF_GRID_RADIAL) name = radial[b];
    GfCall(GfLabelsAdd(&grid->boundaries, name, alias));
  }
  return GF_SUCCESS;
}

static GfErrorCode CreateUniform(GfContext context, GfGridKind kind, int dimension, const int64_t cells[],
                                 const double lower[], const double upper[], GfGrid *grid)
{
  GfCheckHandle(GfContext, context);
  GfCheckArgument(cells && lower && upper && grid, "creating a grid: cells, lower, upper and grid must not be NULL");
  double sites = 1;
  for (int a = 0; a < dimension; a++) {
    GfCheckArgument(cells[a] > 0, "cells[%d] is %lld; it must be positive", a, (long long)cells[a]);
    GfCheckArgument(lower[a] < upper[a] && isfinite(upper[a] - lower[a]),
                    "axis %d runs from %g to %g; the lower bound must be below the upper one", a, lower[a], upper[a]);
    sites *= (double)cells[a] + 1;
  }
  GfCall(GfCheckFits(context, (dimension + 1) * sites, 200 * (dimension + 1) * sites));

  GF_RELEASED GfGrid created = NULL;
  GfNew(context, GfGrid, &created);
  created->kind = kind;
  created->dimension = dimension;
  created->curvature = kind == GF_GRID_BOX ? 0 : kind == GF_GRID_ANNULUS ? 1 : 2;
  for (int a = 0; a < dimension; a++) {
    const int n = created->cells[a] = (int)cells[a];
    GfAllocate(n + 1, &created->nodes[a]);
    for (int i = 0; i < n; i++) created->nodes[a][i] = lower[a] + (upper[a] - lower[a]) * i / n;
    created->nodes[a][n] = upper[a];
  }
  GfCall(NameBoundaries(created));
  *grid = GfRetain(created);
  return GF_SUCCESS;
}

static GfErrorCode CheckRadii(double inner, double outer)
{
  GfCheckArgument(inner > 0, "the inner radius is %g; it must be positive", inner);
  GfCheckArgument(inner < outer, "the inner radius, %g, must be below the outer radius, %g", inner, outer);
  return GF_SUCCESS;
}

static GfErrorCode CheckLongitudes(double lower, double upper)
{
  GfCheckArgument(upper - lower <= 2 * GF_PI * (1 + 1e-14), "phi spans %g; it must not exceed 2 pi", upper - lower);
  return GF_SUCCESS;
}

GfErrorCode GfGridCreateBox(GfContext context, int dimension, const int64_t cells[], const double lower[],
                            const double upper[], GfGrid *grid)
{
  GF_ENTRY;
  GfCheckArgument(dimension == 2 || dimension == 3, "the dimension of a box is %d; it must be 2 or 3", dimension);
  return CreateUniform(context, GF_GRID_BOX, dimension, cells, lower, upper, grid);
}

GfErrorCode GfGridCreateShell(GfContext context, const int64_t cells[2], double inner, double outer, GfGrid *grid)
{
  GF_ENTRY;
  GfCall(CheckRadii(inner, outer));
  return CreateUniform(context, GF_GRID_SHELL, 2, cells, (double[]){inner, 0}, (double[]){outer, GF_PI}, grid);
}

GfErrorCode GfGridCreateSphere(GfContext context, const int64_t cells[3], double inner, double outer, GfGrid *grid)
{
  GF_ENTRY;
  enum { FEWEST_IN_THETA = 3, FEWEST_IN_PHI = 6 }; // to tell the poles apart, and the waves that a tensor has there
  GfCheckPointer(cells);
  GfCall(CheckRadii(inner, outer));
  GfCheckArgument(cells[1] >= FEWEST_IN_THETA && cells[2] >= FEWEST_IN_PHI,
                  "the sphere has %lld cells in theta and %lld in phi; it needs at least %d and %d",
                  (long long)cells[1], (long long)cells[2], FEWEST_IN_THETA, FEWEST_IN_PHI);
  GfCall(CreateUniform(context, GF_GRID_SPHERE, 3, cells, (double[]){inner, 0, 0}, (double[]){outer, GF_PI, 2 * GF_PI},
                       grid));
  return GfGridSetPeriodic(*grid, 2);
}

GfErrorCode GfGridCreateSector(GfContext context, const int64_t cells[3], const double lower[3], const double upper[3],
                               GfGrid *grid)
{
  GF_ENTRY;
  GfCheckPointer(lower);
  GfCheckPointer(upper);
  GfCall(CheckRadii(lower[0], upper[0]));
  GfCheckArgument(lower[1] > 0 && upper[1] < GF_PI,
                  "theta runs from %g to %g; a sector must stay between the poles, 0 and pi", lower[1], upper[1]);
  GfCall(CheckLongitudes(lower[2], upper[2]));
  return CreateUniform(context, GF_GRID_SECTOR, 3, cells, lower, upper, grid);
}

GfErrorCode GfGridCreateAnnularSector(GfContext context, const int64_t cells[2], const double lower[2],
                                      const double upper[2], GfGrid *grid)
{
  GF_ENTRY;
  GfCheckPointer(lower);
  GfCheckPointer(upper);
  GfCall(CheckRadii(lower[0], upper[0]));
  GfCall(CheckLongitudes(lower[1], upper[1]));
  return CreateUniform(context, GF_GRID_ANNULUS, 2, cells, lower, upper, grid);
}

GfErrorCode GfGridCreateAnnulus(GfContext context, const int64_t cells[2], double inner, double outer, GfGrid *grid)
{
  GF_ENTRY;
  GfCall(GfGridCreateAnnularSector(context, cells, (double[]){inner, 0}, (double[]){outer, 2 * GF_PI}, grid));
  return GfGridSetPeriodic(*grid, 1);
}

GfErrorCode GfGridCreateRadial(GfContext context, GfSymmetry symmetry, int64_t cells, double inner, double outer,
                               GfGrid *grid)
{
  GF_ENTRY;
  GfCheckIndex((int)symmetry, GF_SPHERICAL + 1);
  if (symmetry != GF_PLANAR && inner != 0) GfCall(CheckRadii(inner, outer));
  GfCall(CreateUniform(context, GF_GRID_RADIAL, 1, &cells, &inner, &outer, grid));
  (*grid)->curvature = (int)symmetry;
  GfAllocate(cells, &(*grid)->region_of);
  for (int i = 0; i < cells; i++) (*grid)->region_of[i] = -1;
  return GF_SUCCESS;
}

static GfErrorCode CheckAxis(GfGrid grid, int axis)
{
  GfCheckHandle(GfGrid, grid);
  GfCheckArgument(GfGridIsStructured(grid), "a %s grid has no axes; pass a structured one", GfGridKindName(grid));
  GfCheckIndex(axis, grid->dimension);
  return GF_SUCCESS;
}

static GfErrorCode CheckChangeable(GfGrid grid, int axis)
{
  GfCall(CheckAxis(grid, axis));
  GfRequire(!grid->is_in_use, GF_ERROR_ORDER, "the grid is in use; change it before making a discretization");
  return GF_SUCCESS;
}

static GfErrorCode CheckSpaceable(GfGrid grid, int axis)
{
  GfCall(CheckChangeable(grid, axis));
  GfCheckArgument(grid->kind != GF_GRID_SPHERE || axis != 2,
                  "phi is evenly spaced on a whole sphere; space r or theta");
  return GF_SUCCESS;
}

GfErrorCode GfGridAddRegion(GfGrid grid, const char *name, double inner, double outer)
{
  GF_ENTRY;
  GfCall(CheckChangeable(grid, 0));
  GfCheckArgument(grid->kind == GF_GRID_RADIAL, "regions can be added to a radial grid, not to a %s",
                  GfGridKindName(grid));
  GfCheckArgument(name && name[0] && inner < outer,
                  "GfGridAddRegion: give the region a name, and an inner radius below the outer");
  int region = grid->regions.count;
  if (GfLabelsFind(&grid->regions, "region", name, &region)) GfCall(GfLabelsAdd(&grid->regions, name, NULL));
  for (int i = 0; i < grid->cells[0]; i++) {
    const double centre = (grid->nodes[0][i] + grid->nodes[0][i + 1]) / 2;
    if (centre >= inner && centre < outer) grid->region_of[i] = region;
  }
  return GF_SUCCESS;
}

GfErrorCode GfGridSetWeights(GfGrid grid, GfWeights weights)
{
  GF_ENTRY;
  GfCall(CheckChangeable(grid, 0));
  GfCheckArgument(grid->kind == GF_GRID_RADIAL, "only a radial grid has a choice of weights, not a %s",
                  GfGridKindName(grid));
  GfCheckIndex((int)weights, GF_WEIGHTS_FACES + 1);
  grid->has_end_weights = weights == GF_WEIGHTS_FACES;
  return GF_SUCCESS;
}

GfErrorCode GfGridSetPeriodic(GfGrid grid, int axis)
{
  GF_ENTRY;
  GfCall(CheckChangeable(grid, axis));
  GfCheckArgument(grid->kind == GF_GRID_BOX || axis == GfGridLongitudeAxis(grid),
                  "axis %d of a %s grid cannot be periodic", axis, GfGridKindName(grid));
  grid->periodic[axis] = true;
  for (int side = 0; side < 2; side++) GfFree(&grid->boundaries.items[2 * axis + side].name);
  return GF_SUCCESS;
}

GfErrorCode GfGridSetNodes(GfGrid grid, int axis, int64_t count, const double nodes[])
{
  GF_ENTRY;
  GfCall(CheckSpaceable(grid, axis));
  GfCheckPointer(nodes);
  const int n = grid->cells[axis];
  double *own = grid->nodes[axis];
  GfCheckArgument(count == n + 1, "count is %lld; axis %d has %d nodes", (long long)count, axis, n + 1);
  GfCheckArgument(fabs(nodes[0] - own[0]) + fabs(nodes[n] - own[n]) <= 1e-10 * GfGridExtent(grid, axis),
                  "the nodes run from %g to %g; they must span the axis, from %g to %g", nodes[0], nodes[n], own[0],
                  own[n]);
  for (int i = 1; i <= n; i++)
    GfCheckArgument(nodes[i] > nodes[i - 1], "nodes[%d] is %g after %g; nodes must rise", i, nodes[i], nodes[i - 1]);
  for (int i = 1; i < n; i++) own[i] = nodes[i];
  return GF_SUCCESS;
}

GfErrorCode GfGridSetGrading(GfGrid grid, int axis, double ratio)
{
  GF_ENTRY;
  GfCall(CheckSpaceable(grid, axis));
  GfCheckPositive(ratio);
  const double amplitude = (ratio - 1) / (ratio + 1), extent = GfGridExtent(grid, axis);
  for (int i = 1; i < grid->cells[axis]; i++) {
    const double s = (double)i / grid->cells[axis];
    grid->nodes[axis][i] = grid->nodes[axis][0] + extent * (s - amplitude * sin(2 * GF_PI * s) / (2 * GF_PI));
  }
  return GF_SUCCESS;
}

GfErrorCode GfGridGetNodes(GfGrid grid, int axis, int64_t *count, const double **nodes)
{
  GF_ENTRY;
  GfCheckHandle(GfGrid, grid);
  if (grid->kind != GF_GRID_LAYERS || axis != 0) GfCall(CheckAxis(grid, axis));
  GfCheckPointer(count);
  GfCheckPointer(nodes);
  *count = grid->cells[axis] + 1;
  *nodes = grid->nodes[axis];
  return GF_SUCCESS;
}

GfErrorCode GfGridCreateResampled(GfGrid grid, const int cells[], GfGrid *resampled)
{
  int64_t counts[3];
  double lower[3], upper[3];
  for (int a = 0; a < grid->dimension; a++) {
    counts[a] = cells[a];
    lower[a] = grid->nodes[a][0];
    upper[a] = grid->nodes[a][grid->cells[a]];
  }
  GfCall(CreateUniform(GfContextOf(grid), grid->kind, grid->dimension, counts, lower, upper, resampled));
  for (int a = 0; a < grid->dimension; a++) {
    if (grid->periodic[a]) GfCall(GfGridSetPeriodic(*resampled, a));
    for (int i = 1; i < cells[a]; i++) {
      const double place = (double)i * grid->cells[a] / cells[a], *below = grid->nodes[a] + (int)place;
      (*resampled)->nodes[a][i] = below[0] + (place - (int)place) * (below[1] - below[0]);
    }
  }
  return GF_SUCCESS;
}
