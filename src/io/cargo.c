// A state's markers and surface in a checkpoint: a group for each, with a dataset for each of its columns.
#include "io/checkpoint.h"

typedef struct {
  char text[96];
} Name;

static Name NameOf(const char *group, int hold, int column)
{
  Name name;
  (void)snprintf(name.text, sizeof name.text, column < 0 ? "%scargo/%d" : "%scargo/%d/%d", group, hold, column);
  return name;
}

// Markers know their materials by number. A later run may have further ones.
static GfErrorCode ListMaterials(GfGrid grid, char **names)
{
  GF_TEXT list = {0};
  GfTextAdd(&list, "materials ");
  for (int m = 0; m < grid->regions.count; m++) GfTextAdd(&list, "\"%s\" ", grid->regions.items[m].name);
  GfRequire(!list.has_failed, GF_ERROR_EXTERNAL, "out of memory for the list of materials");
  return GfCopyString(list.characters, names);
}

GfErrorCode GfCargoBytes(GfField state, double *bytes)
{
  enum { DATASET_BYTES = 2048 };
  *bytes = 0;
  for (int h = 0; h < GF_MOST_CARGO && state->holds[h].cargo; h++) {
    const GfCargo *cargo = state->holds[h].cargo;
    const int count = cargo->methods->count_columns(cargo);
    GF_SCOPED(GfTableClear) GfTable table = {0};
    GfCall(cargo->methods->get_column(cargo, count - 1, &table));
    *bytes += count * (DATASET_BYTES + (double)sizeof(double) * table.total);
  }
  return GF_SUCCESS;
}

GfErrorCode GfCargoWrite(GfFile *file, const char *group, GfField state)
{
  for (int h = 0; h < GF_MOST_CARGO && state->holds[h].cargo; h++) {
    const GfCargo *cargo = state->holds[h].cargo;
    const int count = cargo->methods->count_columns(cargo);
    for (int c = 0; c < count; c++) {
      GF_SCOPED(GfTableClear) GfTable table = {0};
      GfCall(cargo->methods->get_column(cargo, c, &table));
      GfCall(GfFileWriteTable(file, NameOf(group, h, c).text, &table, 0, NULL, GF_REALS));
      GfCall(GfFileWriteText(file, NameOf(group, h, c).text, "name", cargo->methods->name_column(cargo, c)));
      GfCall(GfFileWriteNumbers(file, NameOf(group, h, c).text, "rows", 1, &(double){table.total}));
    }
    GF_FREED char *materials = NULL;
    GfCall(ListMaterials(cargo->discretization->grid, &materials));
    GfCall(GfFileWriteText(file, NameOf(group, h, -1).text, "name", cargo->name));
    GfCall(GfFileWriteText(file, NameOf(group, h, -1).text, "materials", materials));
    GfCall(GfFileWriteNumbers(file, NameOf(group, h, -1).text, "columns", 1, &(double){count}));
  }
  return GF_SUCCESS;
}

typedef struct {
  int count;
  char **names;
  GfTable *tables;
} Columns;

static void ClearColumns(Columns *columns)
{
  for (int c = 0; c < columns->count; c++) {
    free(columns->names[c]);
    GfTableClear(&columns->tables[c]);
  }
  free(columns->names);
  free(columns->tables);
}

// Each rank takes an equal run of the rows.
static GfErrorCode ReadColumn(const GfFile *file, const char *dataset, char **name, GfTable *table)
{
  GfContext context = file->context;
  double rows = 0;
  GfCall(GfFileReadText(file, dataset, "name", name));
  GfCall(GfFileReadNumbers(file, dataset, "rows", 1, &rows));
  GfCall(GfCheckFits(context, rows, sizeof(double) * rows));
  const int64_t first = (int64_t)rows * context->rank / context->size,
                end = (int64_t)rows * (context->rank + 1) / context->size;
  GfCall(GfTableAllocate((PetscInt)(end - first), (PetscInt)rows, 1, table));
  for (PetscInt n = 0; n < table->count; n++) table->rows[n] = (PetscInt)first + n;
  return GfFileReadTable(file, dataset, table);
}

static GfErrorCode ReadOne(const GfFile *file, const char *group, int h, GfField state)
{
  const GfCargo *model = h < GF_MOST_CARGO ? state->holds[h].cargo : NULL;
  const Name own = NameOf(group, h, -1);
  GF_FREED char *name = NULL, *stored = NULL, *materials = NULL;
  GF_SCOPED(ClearColumns) Columns columns = {0};
  GF_RELEASED GfCargo *cargo = NULL;
  double count = 0;
  if (GfFileHas(file, own.text)) GfCall(GfFileReadText(file, own.text, "name", &name));
  GfRequire(name && model && !strcmp(name, model->name), GF_ERROR_FILE,
            "the checkpoint \"%s\" is of another model: it has %s, where this run has %s", GfPathShown(file->path),
            name ? name : "nothing", model ? model->name : "nothing");
  GfCall(GfFileReadText(file, own.text, "materials", &stored));
  GfCall(ListMaterials(model->discretization->grid, &materials));
  GfRequire(!strncmp(stored, materials, strlen(stored)), GF_ERROR_FILE,
            "the checkpoint \"%s\" has other materials: %s, where this run has %s", GfPathShown(file->path), stored,
            materials);
  GfCall(GfFileReadNumbers(file, own.text, "columns", 1, &count));
  GfAllocate(count, &columns.names);
  GfAllocate(count, &columns.tables);
  for (columns.count = 0; columns.count < count;) {
    const int c = columns.count++;
    GfCall(ReadColumn(file, NameOf(group, h, c).text, &columns.names[c], &columns.tables[c]));
  }
  GfCall(model->methods->assemble(model, columns.count, columns.names, columns.tables, &cargo));
  return GfFieldStow(state, cargo);
}

GfErrorCode GfCargoRead(const GfFile *file, const char *group, GfField state)
{
  const bool has_any = GfFileHas(file, GfPathWith(group, "cargo").text);
  for (int h = 0;
       (h < GF_MOST_CARGO && state->holds[h].cargo) || (has_any && GfFileHas(file, NameOf(group, h, -1).text)); h++)
    GfCall(ReadOne(file, group, h, state));
  return GF_SUCCESS;
}
