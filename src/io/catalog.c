#include "io/catalog.h"
#include "io/xdmf.h"

GfStepName GfNameStep(int index)
{
  GfStepName name;
  (void)snprintf(name.text, sizeof name.text, "steps/%d", index);
  return name;
}

// Lists the datasets below `name`, without its first `skipped` characters.
static GfErrorCode List(const GfFile *file, GfPath *name, size_t skipped, GfText *datasets)
{
  const size_t length = strlen(name->text);
  int count;
  if (!GfFileHasGroup(file, name->text)) {
    GfTextAdd(datasets, "%s%c", name->text + skipped, 0);
    return GF_SUCCESS;
  }
  GfCall(GfFileCount(file, name->text, &count));
  for (int n = 0; n < count; n++) {
    GfCall(GfFileEntry(file, name->text, n, GF_PATH_SIZE - length - 1, name->text + length + 1));
    name->text[length] = '/';
    GfCall(List(file, name, skipped, datasets));
    name->text[length] = 0;
  }
  return GF_SUCCESS;
}

GfErrorCode GfStepRead(const GfFile *file, const char *group, GfStep *step)
{
  GfPath name = GfPathWith(group, "");
  GfStepClear(step);
  GfCall(GfFileReadNumbers(file, group, "time", 1, &step->time));
  GfCall(GfFileOutcome(file, GfFileHasGroup(file, group), "list", group));
  GfCall(List(file, &name, strlen(group) + 1, &step->datasets));
  GfRequire(!step->datasets.has_failed, GF_ERROR_EXTERNAL, "out of memory for the list of a step's datasets");
  return GF_SUCCESS;
}

bool GfStepHolds(const GfStep *step, const char *dataset)
{
  GF_FOR_DATASETS (name, step)
    if (!strcmp(name, dataset)) return true;
  return false;
}

void GfStepClear(GfStep *step)
{
  GfTextClear(&step->datasets);
  GfTextClear(&step->xml);
}

static GfErrorCode Resize(GfCatalog *catalog, int count)
{
  while (catalog->count > count) GfStepClear(&catalog->steps[--catalog->count]);
  if (count > catalog->capacity) {
    GfExtend(2 * count, &catalog->steps);
    catalog->capacity = 2 * count;
  }
  while (catalog->count < count) catalog->steps[catalog->count++] = (GfStep){0};
  return GF_SUCCESS;
}

GfErrorCode GfCatalogRead(GfCatalog *catalog, const GfFile *file, int count, int first, int end)
{
  GfCall(Resize(catalog, count));
  for (int s = first; s < count; s++) {
    GfStep *step = &catalog->steps[s];
    if (s < end) {
      GfCall(GfStepRead(file, GfNameStep(s).text, step));
      GfCall(GfXdmfAddStep(file, s, step->time, &step->xml));
    }
    step->xml_start = s ? step[-1].xml_start + (int64_t)step[-1].xml.length : 0;
  }
  return GF_SUCCESS;
}

void GfCatalogClear(GfCatalog *catalog)
{
  while (catalog->count) GfStepClear(&catalog->steps[--catalog->count]);
  free(catalog->steps);
  *catalog = (GfCatalog){0};
}
