#include "grid/grid.h"
#include <float.h>

static void ClearLabels(GfLabels *labels)
{
  for (int i = 0; i < labels->count; i++) {
    free(labels->items[i].name);
    free(labels->items[i].defect);
  }
  free(labels->items);
}

static void Clear(void *object)
{
  GfGrid grid = object;
  ClearLabels(&grid->boundaries);
  ClearLabels(&grid->regions);
  for (int a = 0; a < 3; a++) free(grid->nodes[a]);
  free(grid->region_of);
  free(grid->maps);
  if (grid->mesh) grid->destroy_mesh(&grid->mesh);
}

const GfClass GfGridClass = {"GfGrid", Clear};

const char *GfGridKindName(GfGrid grid)
{
  static const char *const names[] = {"box",    "shell",   "sector",   "polar",      "spherical",
                                      "radial", "layered", "triangle", "tetrahedron"};
  return names[grid->kind];
}

double GfCoordinateRoundOff(double coordinate)
{
  return 8 * DBL_EPSILON * fabs(coordinate);
}

GfErrorCode GfLabelsAdd(GfLabels *labels, const char *name, const char *alias)
{
  GfExtend(labels->count, &labels->items);
  GfLabel *label = &labels->items[labels->count++];
  if (alias) (void)snprintf(label->alias, sizeof label->alias, "%s", alias);
  return name ? GfCopyString(name, &label->name) : GF_SUCCESS;
}

GfErrorCode GfLabelsFind(const GfLabels *labels, const char *noun, const char *name, int *index)
{
  GfNameList known = {.wanted = name};
  GfCheckArgument(name, "the %s name is NULL; pass a name", noun);
  for (int by_alias = 0; by_alias < 2; by_alias++)
    for (int i = 0; i < labels->count; i++) {
      const GfLabel *label = &labels->items[i];
      if (!label->name) continue;
      if (name[0] && !strcmp(by_alias ? label->alias : label->name, name)) {
        GfCheckArgument(!label->defect, "the %s \"%s\" cannot be used: %s", noun, label->name, label->defect);
        *index = i;
        return GF_SUCCESS;
      }
      if (!by_alias) GfNameListAdd(&known, label->name);
    }
  return GfRefuseName("grid", noun, &known);
}

GfErrorCode GfGridGetDimension(GfGrid grid, int *dimension)
{
  GF_ENTRY;
  GfCheckHandle(GfGrid, grid);
  GfCheckPointer(dimension);
  *dimension = grid->dimension;
  return GF_SUCCESS;
}

static int64_t CountNamed(const GfLabels *labels)
{
  int64_t count = 0;
  for (int i = 0; i < labels->count; i++) count += labels->items[i].name != NULL;
  return count;
}

static const char *FindNamed(const GfLabels *labels, int64_t index)
{
  const GfLabel *label = labels->items;
  while (!label->name || index-- > 0) label++;
  return label->name;
}

GfErrorCode GfGridGetBoundaryCount(GfGrid grid, int64_t *count)
{
  GF_ENTRY;
  GfCheckHandle(GfGrid, grid);
  GfCheckPointer(count);
  *count = CountNamed(&grid->boundaries);
  return GF_SUCCESS;
}

GfErrorCode GfGridGetBoundaryName(GfGrid grid, int64_t index, const char **name)
{
  GF_ENTRY;
  GfCheckHandle(GfGrid, grid);
  GfCheckIndex(index, CountNamed(&grid->boundaries));
  GfCheckPointer(name);
  *name = FindNamed(&grid->boundaries, index);
  return GF_SUCCESS;
}

GfErrorCode GfGridGetRegionCount(GfGrid grid, int64_t *count)
{
  GF_ENTRY;
  GfCheckHandle(GfGrid, grid);
  GfCheckPointer(count);
  *count = CountNamed(&grid->regions);
  return GF_SUCCESS;
}

GfErrorCode GfGridGetRegionName(GfGrid grid, int64_t index, const char **name)
{
  GF_ENTRY;
  GfCheckHandle(GfGrid, grid);
  GfCheckIndex(index, CountNamed(&grid->regions));
  GfCheckPointer(name);
  *name = FindNamed(&grid->regions, index);
  return GF_SUCCESS;
}

static void DescribeLabels(const char *title, const GfLabels *labels, GfText *text)
{
  const int64_t count = CountNamed(labels);
  GfTextAdd(text, "  %s:", title);
  for (int64_t n = 0; n < count; n++) GfTextAdd(text, "%s %s", n ? "," : "", FindNamed(labels, n));
  GfTextAdd(text, count ? "\n" : " none\n");
}

void GfGridAddDescription(GfGrid grid, GfText *text)
{
  GfTextAdd(text, "%s grid in %d dimensions\n", GfGridKindName(grid), grid->dimension);
  for (int a = 0; a < grid->dimension && grid->nodes[a]; a++)
    GfTextAdd(text, "  axis %d: %d %s from %.15g to %.15g%s\n", a, grid->cells[a],
              grid->kind == GF_GRID_LAYERS ? "layers" : "cells", grid->nodes[a][0], grid->nodes[a][grid->cells[a]],
              grid->periodic[a] ? ", periodic" : "");
  if (grid->mesh) GfTextAdd(text, "  mesh: %s\n", grid->mesh_identity);
  DescribeLabels("boundaries", &grid->boundaries, text);
  DescribeLabels("regions", &grid->regions, text);
}

GfErrorCode GfGridDescribe(GfGrid grid, const char **text)
{
  GF_ENTRY;
  GF_TEXT lines = {0};
  GfCheckHandle(GfGrid, grid);
  GfCheckPointer(text);
  GfGridAddDescription(grid, &lines);
  return GfTextLend(&lines, grid, text);
}

GfErrorCode GfGridDestroy(GfGrid *grid)
{
  GF_ENTRY;
  return GfDestroy(GfGrid, grid);
}
