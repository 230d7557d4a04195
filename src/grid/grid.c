#include "grid/grid.h"

static void ClearLabels(GfLabels *labels)
{
  for (int i = 0; i < labels->count; i++) free(labels->items[i].name);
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
  if (grid->mesh) grid->destroy_mesh(grid->mesh);
}

const GfClass GfGridClass = {"GfGrid", Clear};

const char *GfGridKindName(GfGrid grid)
{
  static const char *const names[] = {"box", "shell", "sector", "radial", "layered", "triangle"};
  return names[grid->kind];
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
        *index = i;
        return GF_SUCCESS;
      }
      if (!by_alias) GfNameListAdd(&known, label->name);
    }
  return GfRefuseName("grid", noun, &known);
}

GfErrorCode GfGridGetDimension(GfGrid grid, int *dimension)
{
  GfCheckHandle(GfGrid, grid);
  GfCheckPointer(dimension);
  *dimension = grid->dimension;
  return GF_SUCCESS;
}

GfErrorCode GfGridGetBoundaryCount(GfGrid grid, int64_t *count)
{
  GfCheckHandle(GfGrid, grid);
  GfCheckPointer(count);
  *count = 0;
  for (int i = 0; i < grid->boundaries.count; i++) *count += grid->boundaries.items[i].name != NULL;
  return GF_SUCCESS;
}

GfErrorCode GfGridGetBoundaryName(GfGrid grid, int64_t index, const char **name)
{
  int64_t count;
  GfCall(GfGridGetBoundaryCount(grid, &count));
  GfCheckIndex(index, count);
  GfCheckPointer(name);
  for (int i = 0; index >= 0; i++) {
    *name = grid->boundaries.items[i].name;
    index -= *name != NULL;
  }
  return GF_SUCCESS;
}

GfErrorCode GfGridDestroy(GfGrid *grid)
{
  return GfDestroy(GfGrid, grid);
}
