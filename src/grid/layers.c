// An interval of layers, and the maps that place nodes in them.
#include "grid/grid.h"

GfErrorCode GfGridCreateLayers(GfContext context, int64_t count, const double bounds[], GfGrid *grid)
{
  GF_ENTRY;
  GfCheckHandle(GfContext, context);
  GfCheckArgument(count > 0 && count < 10000, "the number of layers is %lld; it must be from 1 to 9999",
                  (long long)count);
  GfCheckPointer(bounds);
  GfCheckPointer(grid);
  double thinnest = INFINITY;
  for (int l = 0; l < count; l++) {
    GfCheckArgument(bounds[l] < bounds[l + 1] && isfinite(bounds[l + 1] - bounds[l]),
                    "layer %d runs from %g to %g; the layers are out of order, their bounds must rise", l, bounds[l],
                    bounds[l + 1]);
    thinnest = fmin(thinnest, bounds[l + 1] - bounds[l]);
  }
  GF_RELEASED GfGrid created = NULL;
  GfNew(context, GfGrid, &created);
  created->kind = GF_GRID_LAYERS;
  created->dimension = 1;
  created->cells[0] = (int)count;
  GfAllocate(count + 1, &created->nodes[0]);
  GfAllocate(count, &created->maps);
  memcpy(created->nodes[0], bounds, sizeof(double) * (count + 1));
  GfCall(GfLabelsAdd(&created->boundaries, "bottom", NULL));
  GfCall(GfLabelsAdd(&created->boundaries, "top", NULL));
  for (int l = 0; l < count; l++) {
    char name[16];
    (void)snprintf(name, sizeof name, "%d", l);
    GfCall(GfLabelsAdd(&created->regions, name, NULL));
    if (bounds[l + 1] - bounds[l] > 15 * thinnest)
      created->maps[l] = (GfLayerMap){GF_MAP_ENDS, fmax(2 * thinnest, (bounds[l + 1] - bounds[l]) / 2000)};
  }
  *grid = GfRetain(created);
  return GF_SUCCESS;
}

GfErrorCode GfGridSetMap(GfGrid grid, int64_t layer, GfMap map, double length)
{
  GF_ENTRY;
  GfCheckHandle(GfGrid, grid);
  GfCheckArgument(grid->kind == GF_GRID_LAYERS, "a %s grid has no layers to map", GfGridKindName(grid));
  GfRequire(!grid->is_in_use, GF_ERROR_ORDER, "the grid is in use; change it before making a discretization");
  GfCheckIndex(layer, grid->cells[0]);
  GfCheckIndex((int)map, GF_MAP_ENDS + 1);
  if (map >= GF_MAP_BOTTOM) GfCheckPositive(length);
  grid->maps[layer] = (GfLayerMap){map, length};
  return GF_SUCCESS;
}

static double Steepness(GfGrid grid, int layer)
{
  return log1p((grid->nodes[0][layer + 1] - grid->nodes[0][layer]) / grid->maps[layer].length) / 2;
}

double GfLayerPosition(GfGrid grid, int layer, double x, double *slope)
{
  const GfMap map = grid->maps[layer].map;
  const double lower = grid->nodes[0][layer], half = (grid->nodes[0][layer + 1] - lower) / 2,
               k = Steepness(grid, layer), sign = map == GF_MAP_TOP ? -1 : 1;
  double y = x, dy = 1;
  if (map == GF_MAP_MIDDLE) {
    y = x / (2 - x * x);
    dy = (2 + x * x) / ((2 - x * x) * (2 - x * x));
  } else if (map == GF_MAP_ENDS) {
    y = tanh(k * x) / tanh(k);
    dy = k / (cosh(k * x) * cosh(k * x) * tanh(k));
  } else if (map != GF_MAP_LINEAR) {
    y = sign * (2 * expm1(k * (1 + sign * x)) / expm1(2 * k) - 1);
    dy = 2 * k * exp(k * (1 + sign * x)) / expm1(2 * k);
  }
  *slope = half * dy;
  return lower + half * (1 + y);
}

double GfLayerCoordinate(GfGrid grid, int layer, double position)
{
  const GfMap map = grid->maps[layer].map;
  const double *bounds = grid->nodes[0] + layer, k = Steepness(grid, layer), sign = map == GF_MAP_TOP ? -1 : 1;
  const double y = fmax(-1, fmin(1, 2 * (position - bounds[0]) / (bounds[1] - bounds[0]) - 1));
  if (map == GF_MAP_LINEAR) return y;
  if (map == GF_MAP_MIDDLE) return 4 * y / (1 + sqrt(1 + 8 * y * y));
  return map == GF_MAP_ENDS ? atanh(y * tanh(k)) / k : sign * (log1p((1 + sign * y) / 2 * expm1(2 * k)) / k - 1);
}
