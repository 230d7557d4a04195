#include "discretization/staggered/surface.h"
#include <geoflow/surface.h>

static void Clear(void *object)
{
  GfSurface *surface = object;
  free(surface->heights);
  GfCargoClear(&surface->cargo);
}

static const GfClass SurfaceClass = {"surface", Clear};

GfErrorCode GfSurfaceCreate(const GfCargo *like, bool is_set, GfSurface **surface)
{
  GfGrid grid = like->discretization->grid;
  GfCall(GfCargoCreate(&SurfaceClass, sizeof(GfSurface), like, surface));
  (*surface)->count = is_set ? grid->cells[0] * (grid->dimension == 3 ? grid->cells[1] : 1) : 0;
  GfAllocate((*surface)->count, &(*surface)->heights);
  return GF_SUCCESS;
}

int GfColumnOf(const GfLattice *lattice, GfSite site)
{
  int column = 0;
  for (int a = lattice->dimension - 2; a >= 0; a--) {
    const GfAxis *axis = &lattice->axes[a];
    const int i = axis->start + site.i[a], n = axis->cells;
    column = column * n + (axis->periodic ? (i % n + n) % n : GfMax(0, GfMin(i, n - 1)));
  }
  return column;
}

double GfColumnArea(const GfLattice *lattice, int column)
{
  double area = 1;
  for (int a = 0; a < lattice->dimension - 1; column /= lattice->axes[a++].cells) {
    const double *nodes = lattice->axes[a].nodes + column % lattice->axes[a].cells;
    area *= nodes[1] - nodes[0];
  }
  return area;
}

void GfColumnPoint(const GfLattice *lattice, int column, double height, double *point)
{
  for (int a = 0; a < lattice->dimension - 1; column /= lattice->axes[a++].cells) {
    const double *nodes = lattice->axes[a].nodes + column % lattice->axes[a].cells;
    point[a] = (nodes[0] + nodes[1]) / 2;
  }
  point[lattice->dimension - 1] = height;
}

static double ShareBelow(double height, double lower, double upper)
{
  return height >= upper ? 1 : height <= lower ? 0 : (height - lower) / (upper - lower);
}

// Of one column. A face bears the weight under its linear hat, as it does for markers.
static double RockInColumn(const GfLattice *lattice, int location, bool is_face, GfSite site, double height)
{
  const int up = lattice->dimension - 1, i = site.i[up];
  const double *nodes = lattice->axes[up].metric.position[1] + i, *centres = lattice->axes[up].metric.position[0] + i;
  if (!GF_IS_NODAL(location, up)) return ShareBelow(height, nodes[0], nodes[1]);
  if (!is_face) return ShareBelow(height, centres[-1], centres[0]);
  const double below = ShareBelow(height, nodes[-1], nodes[0]), above = ShareBelow(height, nodes[0], nodes[1]);
  if (above == 1) return 1;
  return ((nodes[0] - nodes[-1]) * below * below + (nodes[1] - nodes[0]) * above * (2 - above)) /
         (nodes[1] - nodes[-1]);
}

// Between columns, the mean of those on either side along the axes from `a` on.
static double Rock(const GfSurface *surface, const GfLattice *lattice, int location, bool is_face, int a, GfSite site)
{
  if (a == lattice->dimension - 1)
    return RockInColumn(lattice, location, is_face, site, surface->heights[GfColumnOf(lattice, site)]);
  const double own = Rock(surface, lattice, location, is_face, a + 1, site);
  if (!GF_IS_NODAL(location, a)) return own;
  const double before = Rock(surface, lattice, location, is_face, a + 1, GfShift(lattice, site, a, -1));
  return own + GfUpperWeight(&lattice->axes[a].metric, site.i[a]) * (before - own);
}

GfErrorCode GfSurfaceFindRock(const GfSurface *surface, GfLayout layout, GfPlanes *rock)
{
  GfLattice *lattice = GfLatticeOf(surface->cargo.discretization);
  const int up = lattice->dimension - 1;
  const double *nodes = lattice->axes[up].metric.position[1];
  double lowest = INFINITY;
  for (int column = 0; column < surface->count; column++) lowest = fmin(lowest, surface->heights[column]);
  GfCall(GfPlanesCreate(lattice, layout, rock));
  for (int l = 0; l < layout.count; l++) {
    const GfRange sites = GfGrown(lattice, layout.locations[l], 1);
    GF_FOR_SITES (site, lattice, sites)
      rock->p[l][site.at] = nodes[site.i[up] + 1] < lowest
                                ? 1
                                : Rock(surface, lattice, layout.locations[l], l == layout.count - 1, 0, site);
  }
  GfPlanesExtend(rock);
  return GF_SUCCESS;
}

// The mean over a column by Gauss's rule of two points, so that the volume is right to fourth order.
static GfErrorCode AverageFunction(GfPointFunction function, void *user, double time, GfSurface *surface)
{
  const GfLattice *lattice = GfLatticeOf(surface->cargo.discretization);
  const size_t dimension = lattice->dimension, samples = 1 << (dimension - 1), count = surface->count * samples;
  const double *levels = lattice->axes[dimension - 1].nodes, top = levels[lattice->axes[dimension - 1].cells];
  GF_NUMBERS(points, count * dimension);
  GF_NUMBERS(heights, count);
  for (size_t n = 0; n < count; n++) {
    int column = (int)(n / samples);
    GfColumnPoint(lattice, column, top, points + n * dimension);
    for (size_t a = 0; a < dimension - 1; column /= lattice->axes[a++].cells) {
      const double *nodes = lattice->axes[a].nodes + column % lattice->axes[a].cells;
      points[n * dimension + a] += (n >> a & 1 ? 1 : -1) * (nodes[1] - nodes[0]) / sqrt(12);
    }
  }
  GfCall(GfCallPointFunction("height", function, user, (struct GfPoints_){.time = time}, (PetscInt)count, points,
                             heights));
  for (size_t n = 0; n < count; n++) {
    GfCheckArgument(heights[n] > levels[0] && heights[n] <= top,
                    "the surface's height is %g at %s; it must lie within the box, above %g and up to %g", heights[n],
                    GfPointText((int)dimension - 1, points + n * dimension).text, levels[0], top);
    surface->heights[n / samples] += heights[n] / (double)samples;
  }
  return GF_SUCCESS;
}

GfErrorCode GfFieldSetSurface(GfField state, GfPointFunction height, void *user)
{
  GF_ENTRY;
  GF_RELEASED GfSurface *surface = NULL;
  GfCheckHandle(GfField, state);
  GfCheckPointer(height);
  struct GfMarkers_ *hold = state->holds;
  while (hold < state->holds + GF_MOST_CARGO && !(hold->cargo && hold->cargo->methods == &GfSurfaceMethods)) hold++;
  GfCheckArgument(hold < state->holds + GF_MOST_CARGO,
                  "GfFieldSetSurface: the state has no surface; join GfOperatorCreateSurface to its operator");
  GfCall(GfSurfaceCreate(hold->cargo, true, &surface));
  GfCall(GfAgree(GfContextOf(state), AverageFunction(height, user, GfTime(state), surface)));
  GfCall(GfShareFirst(GfContextOf(state), sizeof(double) * surface->count, surface->heights));
  GfReplace(&hold->cargo, surface);
  return GF_SUCCESS;
}

static int CountColumns(const GfCargo *cargo)
{
  return 1;
}

static const char *NameColumn(const GfCargo *cargo, int column)
{
  return "height";
}

static GfErrorCode GetColumn(const GfCargo *cargo, int column, GfTable *table)
{
  const GfSurface *surface = (const GfSurface *)cargo;
  GfCall(GfTableAllocate(GfContextOf(cargo)->rank ? 0 : surface->count, surface->count, 1, table));
  for (PetscInt n = 0; n < table->count; n++) table->values[table->rows[n] = n] = surface->heights[n];
  return GF_SUCCESS;
}

static GfErrorCode Assemble(const GfCargo *model, int count, char *const names[], const GfTable columns[],
                            GfCargo **cargo)
{
  GfCall(GfSurfaceCreate(model, true, (GfSurface **)cargo));
  GfSurface *surface = (GfSurface *)*cargo;
  GfRequire(count > 0 && columns->total == surface->count, GF_ERROR_FILE, "the surface has another size");
  for (PetscInt n = 0; n < columns->count; n++) surface->heights[columns->rows[n]] = columns->values[n];
  return GfReduce(GfContextOf(model), MPI_SUM, surface->count, surface->heights);
}

const GfCargoMethods GfSurfaceMethods = {CountColumns, NameColumn, GetColumn, Assemble};
