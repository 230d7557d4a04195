// Names within a structured grid: materials, which are regions that move, and parts of walls.
#include "grid/grid.h"

static const double TURN = 2 * GF_PI;

static GfErrorCode CheckNewName(GfGrid grid, const GfLabels *labels, const char *name, const char *function)
{
  GfCheckArgument(GfGridIsStructured(grid) && grid->dimension > 1,
                  "%s: the grid is a %s one; pass a structured grid of 2 or 3 dimensions", function,
                  GfGridKindName(grid));
  GfRequire(!grid->is_in_use, GF_ERROR_ORDER, "the grid is in use; change it before making a discretization");
  GfCheckArgument(name && name[0], "%s: the name is empty; give one", function);
  for (const GfLabel *label = labels->items; label < labels->items + labels->count; label++)
    GfCheckArgument(!label->name || (strcmp(label->name, name) != 0 && strcmp(label->alias, name) != 0),
                    "%s: the grid has \"%s\" already; choose another name", function, name);
  return GF_SUCCESS;
}

GfErrorCode GfGridAddMaterial(GfGrid grid, const char *name)
{
  GF_ENTRY;
  GfCheckHandle(GfGrid, grid);
  GfCall(CheckNewName(grid, &grid->regions, name, __func__));
  return GfLabelsAdd(&grid->regions, name, NULL);
}

GfErrorCode GfGridAddBoundary(GfGrid grid, const char *name, const char *wall, const double lower[],
                              const double upper[])
{
  GF_ENTRY;
  GfWallPart part = {0};
  GfCheckHandle(GfGrid, grid);
  GfCall(CheckNewName(grid, &grid->boundaries, name, __func__));
  GfCheckPointer(lower);
  GfCheckPointer(upper);
  GfCall(GfLabelsFind(&grid->boundaries, "boundary", wall, &part.wall));
  GfCheckArgument(part.wall < 2 * grid->dimension, "\"%s\" is a part of a wall itself; name the whole wall", wall);
  GfCheckArgument(grid->part_count < GF_MOST_WALL_PARTS, "the walls have %d parts already, which is the most",
                  grid->part_count);
  for (int a = 0; a < grid->dimension; a++) {
    if (a == part.wall / 2) continue;
    GfCheckArgument(lower[a] < upper[a], "\"%s\" runs from %g to %g along axis %d; the lower bound must come first",
                    name, lower[a], upper[a], a);
    part.lower[a] = lower[a];
    part.upper[a] = upper[a];
  }
  GfCall(GfLabelsAdd(&grid->boundaries, name, NULL));
  grid->parts[grid->part_count++] = part;
  return GF_SUCCESS;
}

int GfWallOf(GfGrid grid, int boundary)
{
  return boundary < 2 * grid->dimension ? boundary : grid->parts[boundary - 2 * grid->dimension].wall;
}

// A part's bounds along an axis. Around a whole circle, finite ones are angles of any turn.
static void FindBounds(GfGrid grid, int boundary, int axis, double bounds[2])
{
  const GfWallPart *part = &grid->parts[boundary - 2 * grid->dimension];
  const double start = grid->nodes[axis][0], width = part->upper[axis] - part->lower[axis];
  bounds[0] = part->lower[axis];
  bounds[1] = part->upper[axis];
  if (axis != GfGridLongitudeAxis(grid) || !GfGridIsRound(grid) || !isfinite(width)) return;
  const double turns = floor(((bounds[0] + bounds[1]) / 2 - start) / TURN);
  for (int side = 0; side < 2; side++) bounds[side] = width < TURN ? bounds[side] - turns * TURN : start + side * TURN;
}

void GfBoundarySpan(GfGrid grid, int boundary, int axis, int *first, int *end)
{
  static const double SLACK = 1e-9; // of a cell, so that a centre on a bound counts at either end
  const double *nodes = grid->nodes[axis];
  *first = 0;
  *end = grid->cells[axis];
  if (boundary < 2 * grid->dimension || axis == GfWallOf(grid, boundary) / 2) return;
  double bounds[2];
  FindBounds(grid, boundary, axis, bounds);
  while (*first < *end && nodes[*first] + (0.5 + SLACK) * (nodes[*first + 1] - nodes[*first]) < bounds[0]) ++*first;
  while (*first < *end && nodes[*end] - (0.5 + SLACK) * (nodes[*end] - nodes[*end - 1]) > bounds[1]) --*end;
}

// A part is one run of faces along each axis, so it cannot hold those on both sides of the seam of a circle.
static GfErrorCode CheckSeam(GfGrid grid, int boundary)
{
  const int phi = GfGridLongitudeAxis(grid);
  if (phi < 0 || !GfGridIsRound(grid)) return GF_SUCCESS;
  const double *first = grid->nodes[phi], *last = first + grid->cells[phi] - 1;
  double bounds[2];
  FindBounds(grid, boundary, phi, bounds);
  GfCheckArgument(
      !isfinite(bounds[1] - bounds[0]) ||
          (bounds[0] + TURN > (last[0] + last[1]) / 2 && bounds[1] - TURN < (first[0] + first[1]) / 2),
      "\"%s\" crosses phi = %g, where the grid begins; name a part on each side, and give both the condition",
      grid->boundaries.items[boundary].name, first[0]);
  return GF_SUCCESS;
}

GfErrorCode GfGridCheckParts(GfGrid grid)
{
  for (int b = 2 * grid->dimension; b < 2 * grid->dimension + grid->part_count; b++) {
    const char *name = grid->boundaries.items[b].name;
    GfCheckArgument(!grid->periodic[GfWallOf(grid, b) / 2], "\"%s\" lies on a wall that has been made periodic", name);
    GfCall(CheckSeam(grid, b));
    for (int a = 0, first, end; a < grid->dimension; a++) {
      GfBoundarySpan(grid, b, a, &first, &end);
      GfCheckArgument(first < end, "\"%s\" holds the centre of no face along axis %d; widen it, or use more cells",
                      name, a);
    }
  }
  return GF_SUCCESS;
}
