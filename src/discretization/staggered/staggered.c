// The staggered discretization: cutting the grid among the ranks, and its spaces.
#include "discretization/staggered/staggered.h"
#include <petscdmstag.h>

enum { COARSEST_CELLS = 16 }; // below this many cells across, a grid says little about a finer one

static void Clear(void *self)
{
  GfStaggered *staggered = self;
  GfHierarchyDestroy(&staggered->hierarchy);
  GfLatticeDestroy(&staggered->lattice);
  free(staggered->centres);
}

PetscInt GfNaturalIndex(const GfLattice *lattice, int location, GfSite site)
{
  PetscInt index = 0;
  for (int a = lattice->dimension - 1; a >= 0; a--) {
    const GfAxis *axis = &lattice->axes[a];
    index = index * (axis->cells + (GF_IS_NODAL(location, a) && !axis->periodic)) + axis->start + site.i[a];
  }
  return index;
}

static GfBlock Block(const GfSpace *space, int component)
{
  const GfLattice *lattice = GfLatticeOf(space->discretization);
  const GfRange range = GfOwned(lattice, GfLayoutOf(lattice, space->shape).locations[component]);
  GfBlock block = {.dimension = lattice->dimension};
  for (int a = 0; a < 3; a++) {
    block.start[a] = lattice->axes[a].start;
    block.count[a] = range.upper[a];
  }
  return block;
}

static void Sites(const GfSpace *space, int component, GfSites *sites)
{
  const GfLattice *lattice = GfLatticeOf(space->discretization);
  const GfLayout layout = GfLayoutOf(lattice, space->shape);
  const int location = layout.locations[component];
  const GfRange range = GfOwned(lattice, location);
  PetscInt first = 0, n = 0;
  for (int c = 0; c < component; c++) first += GfSiteTotal(lattice, layout.locations[c]);
  GfListSlots(lattice, &layout, component, sites->slots);
  GF_FOR_SITES (site, lattice, range) {
    sites->natural[n] = first + GfNaturalIndex(lattice, location, site);
    sites->weights[n] = lattice->sweep * GfVolume(lattice, location, site);
    GfPosition(lattice, location, site, sites->coordinates + (size_t)n++ * lattice->dimension);
  }
}

static GfErrorCode BoundarySites(const GfSpace *space, int component, int boundary, GfSites *sites, double **normals)
{
  const GfLattice *lattice = GfLatticeOf(space->discretization);
  const GfLayout layout = GfLayoutOf(lattice, space->shape);
  const int wall = GfWallOf(lattice->grid, boundary);
  const int location = layout.locations[component], a = wall / 2, on_wall = location | GF_FACE(a);
  const GfRange owned = GfOwned(lattice, location), faces = GfBoundary(lattice, on_wall, boundary);
  GF_FREED PetscInt *slots = NULL;
  GfAllocate(GfRangeSize(owned), &slots);
  GfListSlots(lattice, &layout, component, slots);
  GfCall(GfSitesAllocate(GfRangeSize(faces), lattice->dimension, sites));
  GfAllocate((size_t)sites->count * lattice->dimension, normals);
  size_t n = 0;
  GF_FOR_SITES (face, lattice, faces) {
    const GfSite site = GfShift(lattice, face, a, GF_IS_NODAL(location, a) ? 0 : -(wall % 2));
    sites->slots[n] = slots[site.i[0] + owned.upper[0] * (site.i[1] + (size_t)owned.upper[1] * site.i[2])];
    sites->weights[n] = lattice->sweep * GfBoundaryArea(lattice, on_wall, boundary, face);
    GfPosition(lattice, location, site, sites->coordinates + n * lattice->dimension);
    (*normals)[n++ * lattice->dimension + a] = wall % 2 ? 1 : -1;
  }
  return GF_SUCCESS;
}

static void Bounds(const GfSpace *space, double lower[], double upper[])
{
  const GfLattice *lattice = GfLatticeOf(space->discretization);
  for (int a = 0; a < lattice->dimension; a++) {
    const GfAxis *axis = &lattice->axes[a];
    const double margin = axis->count ? 1e-9 * GfGridExtent(lattice->grid, a) : -INFINITY;
    lower[a] = axis->nodes[axis->start] - margin;
    upper[a] = axis->nodes[axis->start + axis->count] + margin;
  }
}

static GfErrorCode CreateDM(const GfSpace *space, DM *dm)
{
  const GfLattice *lattice = GfLatticeOf(space->discretization);
  const GfAxis *axes = lattice->axes;
  const GfLayout layout = GfLayoutOf(lattice, space->shape);
  const int dimension = lattice->dimension;
  GfRequire(axes[0].parts * axes[1].parts * axes[2].parts == lattice->context->size, GF_ERROR_UNSUPPORTED,
            "the grid leaves some of the %d ranks empty, which DMStag cannot; use fewer ranks", lattice->context->size);
  PetscInt dofs[4] = {0};
  for (int c = 0; c < layout.count; c++) {
    const int nodal_axes = __builtin_popcount(layout.locations[c]);
    if (layout.locations[c] == GF_FACE(nodal_axes) - 1) dofs[dimension - nodal_axes]++; // one location of each kind
  }
  GF_FREED PetscInt *counts = NULL;
  PetscInt *ranges[3];
  DMBoundaryType ends[3];
  GfAllocate(axes[0].parts + axes[1].parts + axes[2].parts, &counts);
  for (int a = 0, n = 0; a < 3; a++) {
    ends[a] = axes[a].periodic ? DM_BOUNDARY_PERIODIC : DM_BOUNDARY_NONE;
    ranges[a] = counts + n;
    for (int p = 0; p < axes[a].parts; p++) counts[n++] = axes[a].starts[p + 1] - axes[a].starts[p];
  }
  GfPetsc(DMCreate(lattice->context->comm, dm));
  GfPetsc(DMSetDimension(*dm, dimension));
  GfPetsc(DMSetType(*dm, DMSTAG));
  GfPetsc(DMStagSetBoundaryTypes(*dm, ends[0], ends[1], ends[2]));
  GfPetsc(DMStagSetGlobalSizes(*dm, axes[0].cells, axes[1].cells, axes[2].cells));
  GfPetsc(DMStagSetNumRanks(*dm, axes[0].parts, axes[1].parts, axes[2].parts));
  GfPetsc(DMStagSetDOF(*dm, dofs[0], dofs[1], dofs[2], dofs[3]));
  GfPetsc(DMStagSetStencilType(*dm, DMSTAG_STENCIL_BOX));
  GfPetsc(DMStagSetStencilWidth(*dm, 1));
  GfPetsc(DMStagSetOwnershipRanges(*dm, ranges[0], ranges[1], ranges[2]));
  GfPetsc(DMSetUp(*dm));
  return GF_SUCCESS;
}

static void NameComponents(const GfLattice *lattice, const GfLayout *layout, GfSpace *space)
{
  static const char *const names[][3] = {{"x", "y", "z"}, {"x", "z", "y"}, {"r", "theta", "phi"}, {"r", "phi", "z"}};
  const bool is_box = lattice->grid->kind == GF_GRID_BOX;
  const char *const *axes = names[is_box ? lattice->dimension == 2 : 2 + (lattice->grid->kind == GF_GRID_ANNULUS)];
  for (int c = 0; c < layout->count && space->shape != GF_SCALAR; c++) {
    char *name = space->component_names[c];
    const size_t size = sizeof space->component_names[c];
    const int location = layout->locations[c], a = location ? !(location & 1) : c,
              b = location ? 1 + (location >> 2) : c;
    if (space->shape == GF_TENSOR)
      (void)snprintf(name, size, "%s%s%s", axes[a], is_box ? "" : "_", axes[b]);
    else if (layout->count > 1 || space->shape == GF_VECTOR)
      (void)snprintf(name, size, "%s", axes[c]);
  }
}

static GfErrorCode DescribeSpace(GfDiscretization discretization, GfSpace *space)
{
  static const GfSpaceMethods methods = {
      .block = Block,
      .sites = Sites,
      .bounds = Bounds,
      .interpolate = GfStaggeredInterpolate,
      .draw = GfStaggeredDrawVariable,
      .create_dm = CreateDM,
      .color = GfStaggeredColor,
      .match = GfStaggeredMatch,
      .boundary_sites = BoundarySites,
  };
  const GfLattice *lattice = GfLatticeOf(discretization);
  GfRequire(space->shape != GF_CURL || lattice->dimension > 1, GF_ERROR_UNSUPPORTED, "a radial grid has no curl");
  const GfLayout layout = GfLayoutOf(lattice, space->shape);
  GfRequire((double)layout.count * GfSiteTotal(lattice, 7) <= (double)PETSC_MAX_INT, GF_ERROR_SIZE,
            "the variable exceeds PETSc's largest index; use fewer cells or a PETSc with 64-bit indices");
  space->methods = &methods;
  space->components = layout.count;
  space->normal_components = space->shape == GF_TENSOR ? lattice->normals : layout.count;
  for (int c = 0; c < layout.count; c++) {
    space->size += GfRangeSize(GfOwned(lattice, layout.locations[c]));
    space->total += GfSiteTotal(lattice, layout.locations[c]);
  }
  NameComponents(lattice, &layout, space);
  return GF_SUCCESS;
}

static GfErrorCode Rescale(GfDiscretization discretization, double factor, GfDiscretization *rescaled)
{
  GfGrid grid = discretization->grid;
  GF_RELEASED GfGrid resampled = NULL;
  int cells[3];
  double change = 1;
  for (int a = 0; a < grid->dimension; a++) {
    cells[a] = GfMax((int)ceil(factor * grid->cells[a]), GfMin(grid->cells[a], COARSEST_CELLS));
    change *= (double)cells[a] / grid->cells[a];
  }
  *rescaled = NULL;
  // Other cells would put the parts of a wall elsewhere, and materials move on the cells that they have.
  if (grid->part_count || grid->regions.count) return GF_SUCCESS;
  if (grid->kind == GF_GRID_RADIAL || (factor < 1 && change > 0.6)) return GF_SUCCESS;
  GfCall(GfGridCreateResampled(grid, cells, &resampled));
  return GfDiscretizationCreateStaggered(resampled, rescaled);
}

const GfDiscretizationMethods GfStaggeredMethods = {"staggered", Clear, DescribeSpace, GfStaggeredDrawGrid, Rescale};

// Occupies as many ranks as have room for a halo, with the least area between them. Cuts across the first axis cost
// more, because they shorten the vectorised rows.
static void ChooseParts(GfGrid grid, int ranks, int parts[3])
{
  int most[3] = {1, 1, 1};
  for (int a = 0; a < grid->dimension; a++) most[a] = GfMax(1, grid->cells[a] / GF_HALO);
  if (grid->kind == GF_GRID_SPHERE) most[2] = 1; // see poles.h
  double least = INFINITY;
  for (; isinf(least); ranks--)
    for (int p = 1; p <= GfMin(ranks, most[0]); p++)
      for (int q = 1; q <= GfMin(ranks / p, most[1]); q++) {
        const int r = ranks / (p * q);
        const double area = 2.0 * (p - 1) / most[0] + 1.01 * (q - 1) / most[1] + (r - 1.0) / most[2];
        if (p * q * r != ranks || r > most[2] || area >= least) continue;
        least = area;
        memcpy(parts, (int[]){p, q, r}, 3 * sizeof(int));
      }
}

GfErrorCode GfDiscretizationCreateStaggered(GfGrid grid, GfDiscretization *discretization)
{
  GF_ENTRY;
  GfCheckHandle(GfGrid, grid);
  GfCheckPointer(discretization);
  GfCheckArgument(GfGridIsStructured(grid), "a staggered discretization needs a structured grid, not a %s one",
                  GfGridKindName(grid));
  GfCall(GfGridCheckParts(grid));
  int parts[3] = {1, 1, 1};
  GfAxisPlan plans[3];
  GF_FREED int *starts = NULL;
  ChooseParts(grid, GfContextOf(grid)->size, parts);
  GfAllocate(parts[0] + parts[1] + parts[2] + 3, &starts);
  for (int a = 0, n = 0; a < grid->dimension; a++) {
    plans[a] = (GfAxisPlan){grid->cells[a], parts[a], grid->nodes[a], starts + n};
    for (int p = 0; p <= parts[a]; p++) starts[n++] = (int)((int64_t)grid->cells[a] * p / parts[a]);
  }
  GF_RELEASED GfDiscretization created = NULL;
  GfCall(GfDiscretizationCreate(grid, &GfStaggeredMethods, sizeof(GfStaggered), &created));
  GfCall(GfLatticeCreate(grid, plans, true, &((GfStaggered *)created->self)->lattice));
  *discretization = GfRetain(created);
  return GF_SUCCESS;
}

GfErrorCode GfStaggeredGetHierarchy(GfDiscretization discretization, const GfHierarchy **hierarchy)
{
  GfStaggered *self = discretization->self;
  if (!self->hierarchy) GfCall(GfHierarchyCreate(self->lattice, &self->hierarchy));
  *hierarchy = self->hierarchy;
  return GF_SUCCESS;
}

GfErrorCode GfStaggeredGetCentres(GfDiscretization discretization, const double **centres)
{
  GfStaggered *self = discretization->self;
  if (!self->centres) GfCall(GfListPositions(self->lattice, GF_CELL, GfOwned(self->lattice, GF_CELL), &self->centres));
  *centres = self->centres;
  return GF_SUCCESS;
}
