// Time series: what all ranks do together. docs/formats.md has the layout.
#include "discretization/markers/swarm.h"
#include "io/series.h"
#include <geoflow/output.h>

// A discretization that the handle has written on.
typedef struct {
  GfDiscretization discretization;
  GfPicture picture;
  int index; // in the file, or -1 if that is not known
} Block;

struct GfOutput_ {
  GfObject object;
  int block_count;
  Block *blocks;
  GfSeries series;
};

static void Clear(void *object)
{
  GfOutput output = object;
  for (int b = 0; b < output->block_count; b++) {
    GfPictureClear(&output->blocks[b].picture);
    GfRelease(&output->blocks[b].discretization);
  }
  free(output->blocks);
  GfSeriesClear(&output->series);
}

static const GfClass GfOutputClass = {"GfOutput", Clear};

GfErrorCode GfOutputCreate(GfContext context, const char *path, GfOutputMode mode, GfOutput *output)
{
  GF_ENTRY;
  GfCheckHandle(GfContext, context);
  GfCall(GfPathCheck(path, __func__));
  GfCheckIndex((int)mode, GF_OUTPUT_CONTINUE + 1);
  GfCheckPointer(output);
  GF_RELEASED GfOutput created = NULL;
  GfPath stem = {0}; // every write opens the files again, and the host may have changed its folder by then
  GfCall(GfOnFirstRank(context, GfPathAnchor(path, &stem)));
  GfMpi(MPI_Bcast(stem.text, sizeof stem.text, MPI_CHAR, 0, context->comm));
  GfNew(context, GfOutput, &created);
  created->series.path = GfPathWith(stem.text, ".h5");
  created->series.description.path = GfPathWith(stem.text, ".xdmf");
  GfCall(GfOnFirstRank(context, GfSeriesStart(&created->series, mode == GF_OUTPUT_CONTINUE)));
  *output = GfRetain(created);
  return GF_SUCCESS;
}

GfErrorCode GfOutputDestroy(GfOutput *output)
{
  GF_ENTRY;
  return GfDestroy(GfOutput, output);
}

// Points or cells of a picture, in the picture's shape.
static GfErrorCode WriteOn(GfFile *file, const char *name, const GfPicture *picture, bool is_nodal,
                           const GfTable *table)
{
  hsize_t shape[3];
  for (int a = 0; a < picture->dimension; a++) shape[a] = picture->nodes[picture->dimension - 1 - a] - !is_nodal;
  return GfFileWriteTable(file, name, table, picture->dimension, picture->dimension ? shape : NULL, GF_REALS);
}

// The first of the file's blocks with that identity, or else their count.
static GfErrorCode LookUpBlock(const GfFile *shared, const char *identity, int *index)
{
  const GfFile file = GfFileAlone(shared);
  int count;
  GfCall(GfFileCount(&file, "blocks", &count));
  for (*index = 0; *index < count; ++*index) {
    GF_FREED char *stored = NULL;
    char name[32];
    (void)snprintf(name, sizeof name, "blocks/%d", *index);
    if (!GfFileReadText(&file, name, "discretization", &stored) && !strcmp(stored, identity)) break;
  }
  return GF_SUCCESS;
}

// The discretizations of a mesh share one, unless they are split.
static GfErrorCode IdentifyPicture(GfDiscretization discretization, char **identity)
{
  GfGrid grid = discretization->grid;
  char text[sizeof grid->mesh_identity + 16];
  if (!grid->mesh) return GfDiscretizationIdentify(discretization, identity);
  (void)snprintf(text, sizeof text, "%s%s", grid->mesh_identity, discretization->is_split ? ", split" : "");
  return GfCopyString(text, identity);
}

// Uses the block of a continued series that has the same grid, or else adds one.
static GfErrorCode PlaceBlock(GfFile *file, Block *block)
{
  GF_FREED char *identity = NULL;
  char name[32];
  GfCall(IdentifyPicture(block->discretization, &identity));
  const GfErrorCode code = GfFileIsHere(file) ? LookUpBlock(file, identity, &block->index) : GF_SUCCESS;
  GfCall(GfFileShare(file, code, sizeof block->index, &block->index));
  (void)snprintf(name, sizeof name, "blocks/%d", block->index);
  if (GfFileHas(file, name)) return GF_SUCCESS;
  GfCall(WriteOn(file, GfPathWith(name, "/points").text, &block->picture, true, &block->picture.points));
  if (!block->picture.dimension)
    GfCall(GfFileWriteTable(file, GfPathWith(name, "/cells").text, &block->picture.cells, 0, NULL, GF_INTEGERS));
  return GfFileWriteText(file, name, "discretization", identity);
}

static GfErrorCode FindBlock(GfOutput output, GfDiscretization discretization, Block **block)
{
  for (*block = output->blocks; *block < output->blocks + output->block_count; ++*block)
    if ((*block)->discretization == discretization) return GF_SUCCESS;
  GfExtend(output->block_count, &output->blocks);
  *block = &output->blocks[output->block_count++];
  **block = (Block){GfRetain(discretization), .index = -1};
  return discretization->methods->draw(discretization, &(*block)->picture);
}

// What HDF5 or XDMF would read as structure is written as in a URL.
static GfPath NameVariable(const Block *block, const char *text)
{
  enum { LONGEST = GF_PATH_SIZE - sizeof(GfStepName) };
  GfPath name;
  int length = snprintf(name.text, sizeof name.text, GF_NEW_STEP "/%d/variables/", block->index);
  for (const unsigned char *c = (const unsigned char *)text; *c && length < LONGEST; c++) {
    const bool is_plain = *c > ' ' && *c <= '~' && !strchr("/:%.&<>", *c);
    length += snprintf(name.text + length, sizeof "%00", is_plain ? "%c" : "%%%02X", *c);
  }
  return name;
}

static const char *KindOf(const GfTable *table)
{
  if (table->width == 1) return "Scalar";
  return table->width == 3 ? "Vector" : "Tensor";
}

static GfErrorCode WriteValues(GfFile *file, const Block *block, const char *title, const GfTable *table, bool is_nodal)
{
  const GfPath name = NameVariable(block, title);
  GfCall(WriteOn(file, name.text, &block->picture, is_nodal, table));
  GfCall(GfFileWriteText(file, name.text, "name", title));
  GfCall(GfFileWriteText(file, name.text, "kind", KindOf(table)));
  return GfFileWriteText(file, name.text, "center", is_nodal ? "Node" : "Cell");
}

static GfErrorCode WriteVariable(GfFile *file, const Block *block, GfField variable)
{
  GF_SCOPED(GfTableClear) GfTable table = {0};
  bool is_nodal;
  GfCall(variable->space->methods->draw(variable->space, variable->data, &table, &is_nodal));
  return WriteValues(file, block, variable->name, &table, is_nodal);
}

static GfErrorCode WritePositions(GfFile *file, const Block *block, GfField displacement)
{
  GF_SCOPED(GfTableClear) GfTable table = {0};
  char name[64];
  bool is_nodal;
  GfCall(displacement->space->methods->draw(displacement->space, displacement->data, &table, &is_nodal));
  GfCheckArgument(is_nodal && table.width == 3, "GfOutputDisplace: \"%s\" is not a vector on the points of its grid",
                  displacement->name);
  for (size_t n = 0; n < (size_t)table.count * 3; n++) table.values[n] += block->picture.points.values[n];
  (void)snprintf(name, sizeof name, GF_NEW_STEP "/%d/points", block->index);
  return WriteOn(file, name, &block->picture, true, &table);
}

// After a failure, or a write by another handle, the blocks may be others.
static GfErrorCode Refresh(GfOutput output)
{
  GfContext context = GfContextOf(output);
  int was_known = 0;
  GfCall(GfOnFirstRank(context, GfSeriesRefresh(&output->series, &was_known)));
  GfMpi(MPI_Bcast(&was_known, 1, MPI_INT, 0, context->comm));
  for (int b = 0; b < output->block_count && !was_known; b++) output->blocks[b].index = -1;
  return GF_SUCCESS;
}

static GfErrorCode BeginStep(GfOutput output, GfField field, GfFile *file)
{
  GfSeries *series = &output->series;
  GfCheckSameContext(output, field);
  GfCall(Refresh(output));
  GfCall(GfFileOpen(GfContextOf(output), series->path.text, GF_FILE_UPDATE, 0, file));
  return GfOnFirstRank(GfContextOf(output), GfDraftBegin(&series->draft, file, &series->catalog, GfTime(field)));
}

static GfErrorCode EndStep(GfOutput output, GfFile *file)
{
  GfSeries *series = &output->series;
  GfCall(GfOnFirstRank(GfContextOf(output), GfDraftPlaceStep(&series->draft, file, &series->catalog)));
  GfCall(GfFileClose(file));
  return GfOnFirstRank(GfContextOf(output), GfSeriesPublish(series));
}

static GfErrorCode Write(GfOutput output, GfField field, GfErrorCode (*write)(GfFile *, const Block *, GfField))
{
  GF_FILE file = {0};
  GfCall(BeginStep(output, field, &file));
  for (GfField variable = field->variables; variable < field->variables + field->count; variable++) {
    Block *block;
    if (!variable->space->methods->draw) continue;
    GfCall(FindBlock(output, variable->space->discretization, &block));
    if (block->index < 0) GfCall(PlaceBlock(&file, block));
    GfCall(write(&file, block, variable));
  }
  return EndStep(output, &file);
}

// A block of markers has no points of its own, and its cells are its points.
static GfErrorCode WriteCloud(GfFile *file, const GfSwarm *swarm, const GfTable *points)
{
  GF_SCOPED(GfTableClear) GfTable cells = {0};
  const GfPath identity = GfPathWith("the points of ", swarm->cargo.name);
  Block block = {0};
  char name[64];
  const GfErrorCode code = GfFileIsHere(file) ? LookUpBlock(file, identity.text, &block.index) : GF_SUCCESS;
  GfCall(GfFileShare(file, code, sizeof block.index, &block.index));
  (void)snprintf(name, sizeof name, "blocks/%d", block.index);
  if (!GfFileHas(file, name)) {
    GfCall(GfFileWriteTable(file, GfPathWith(name, "/points").text, &(GfTable){.width = 3}, 0, NULL, GF_REALS));
    GfCall(GfFileWriteText(file, name, "discretization", identity.text));
  }
  (void)snprintf(name, sizeof name, GF_NEW_STEP "/%d", block.index);
  GfCall(GfFileWriteTable(file, GfPathWith(name, "/points").text, points, 0, NULL, GF_REALS));
  GfCall(GfTableAllocate(points->count, points->total, 1, &cells));
  for (PetscInt n = 0; n < cells.count; n++) cells.values[n] = cells.rows[n] = points->rows[n];
  GfCall(GfFileWriteTable(file, GfPathWith(name, "/cells").text, &cells, 2, (hsize_t[]){cells.total, 1}, GF_INTEGERS));
  for (int p = swarm->kind.are_tracers ? -1 : -2; p < swarm->kind.property_count; p++) {
    const char *title = p == -2 ? "material" : p == -1 ? "number" : swarm->kind.properties[p].name;
    GF_SCOPED(GfTableClear) GfTable table = {0};
    GfCall(GfSwarmDraw(swarm, title, &table));
    GfCall(WriteValues(file, &block, GfPathWith(GfPathWith(swarm->cargo.name, ".").text, title).text, &table, true));
  }
  return GF_SUCCESS;
}

GfErrorCode GfOutputWriteMarkers(GfOutput output, GfMarkers markers, int64_t most)
{
  GF_ENTRY;
  GF_SCOPED(GfTableClear) GfTable points = {0};
  GF_RELEASED GfSwarm *chosen = NULL;
  GF_FILE file = {0};
  GfSwarm *swarm;
  GfCheckHandle(GfOutput, output);
  GfCall(GfGetSwarm(markers, __func__, &swarm));
  GfCheckIndex(most, INT64_MAX);
  GfCall(GfSwarmThin(swarm, most, &chosen));
  GfCall(GfSwarmDraw(chosen, "coordinates", &points));
  GfCall(BeginStep(output, (GfField)markers->object.owner, &file));
  if (points.total) GfCall(WriteCloud(&file, chosen, &points));
  return EndStep(output, &file);
}

GfErrorCode GfOutputWrite(GfOutput output, GfField field)
{
  GF_ENTRY;
  GfCheckHandle(GfOutput, output);
  GfCheckField(field);
  return Write(output, field, WriteVariable);
}

GfErrorCode GfOutputDisplace(GfOutput output, GfField displacement)
{
  GF_ENTRY;
  GfCheckHandle(GfOutput, output);
  GfCheckVariable(displacement);
  return Write(output, displacement, WritePositions);
}

GfErrorCode GfOutputDescribe(GfOutput output, const char **text)
{
  GF_ENTRY;
  GF_TEXT lines = {0};
  GfCheckHandle(GfOutput, output);
  GfCheckPointer(text);
  GfTextAdd(&lines, "output to \"%s\", described in \"%s\"\n", output->series.path.text,
            output->series.description.path.text);
  return GfTextLend(&lines, output, text);
}
