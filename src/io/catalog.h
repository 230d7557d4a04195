// What the first rank remembers of a series' steps, so that a write need not read those before it.
#ifndef GF_IO_CATALOG_H
#define GF_IO_CATALOG_H

#include "core/text.h"
#include "io/file.h"

typedef struct {
  double time;
  GfText datasets; // their names within the step, each with its zero
  GfText xml;
  int64_t xml_start; // the length of that of all earlier steps
} GfStep;

typedef struct {
  int count, capacity;
  GfStep *steps;
} GfCatalog;

#define GF_FOR_DATASETS(name, step)                                                                                    \
  for (const char *name = (step)->datasets.characters;                                                                 \
       name && name < (step)->datasets.characters + (step)->datasets.length; name += strlen(name) + 1)

typedef struct {
  char text[32];
} GfStepName;
GfStepName GfNameStep(int index);

// Reads the time and the datasets of a group.
GfErrorCode GfStepRead(const GfFile *file, const char *group, GfStep *step);
bool GfStepHolds(const GfStep *step, const char *dataset);
void GfStepClear(GfStep *step);

// Makes the catalog one of `count` steps, and reads those from `first` to before `end` from the file.
GfErrorCode GfCatalogRead(GfCatalog *catalog, const GfFile *file, int count, int first, int end);
void GfCatalogClear(GfCatalog *catalog);

#endif
