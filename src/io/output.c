// Time series. docs/formats.md has the layout.
#include "io/draft.h"
#include "io/xdmf.h"
#include <geoflow/output.h>
#include <unistd.h>

#define FORMAT "geoflow output"

// A discretization whose picture is in the file.
typedef struct {
  GfDiscretization discretization;
  GfPicture picture;
  int index;
} Block;

struct GfOutput_ {
  GfObject object;
  char hdf5_path[GF_PATH_SIZE], xdmf_path[GF_PATH_SIZE];
  int block_count;
  Block *blocks;
  GfDraft draft;
  GfXdmf xdmf;
};

static void Clear(void *object)
{
  GfOutput output = object;
  for (int b = 0; b < output->block_count; b++) {
    GfPictureClear(&output->blocks[b].picture);
    GfRelease(&output->blocks[b].discretization);
  }
  free(output->blocks);
  GfXdmfClear(&output->xdmf);
}

static const GfClass GfOutputClass = {"GfOutput", Clear};

static GfErrorCode Describe(GfOutput output, int first_changed)
{
  GfContext context = GfContextOf(output);
  return GfAgree(context, context->rank
                              ? GF_SUCCESS
                              : GfXdmfUpdate(&output->xdmf, first_changed, output->hdf5_path, output->xdmf_path));
}

GfErrorCode GfOutputCreate(GfContext context, const char *path, GfOutputMode mode, GfOutput *output)
{
  GF_ENTRY;
  GfCheckHandle(GfContext, context);
  GfCheckArgument(path && path[0] && strlen(path) < GF_PATH_SIZE - 16, "GfOutputCreate: the path is empty or too long");
  GfCheckIndex((int)mode, GF_OUTPUT_CONTINUE + 1);
  GfCheckPointer(output);
  GF_RELEASED GfOutput created = NULL;
  GF_FILE file = {0};
  GfNew(context, GfOutput, &created);
  (void)snprintf(created->hdf5_path, GF_PATH_SIZE, "%s.h5", path);
  (void)snprintf(created->xdmf_path, GF_PATH_SIZE, "%s.xdmf", path);
  double continues = mode == GF_OUTPUT_CONTINUE && !access(created->hdf5_path, F_OK);
  GfCall(GfReduce(context, MPI_MAX, 1, &continues));
  GfCall(GfFileOpen(context, created->hdf5_path, continues ? GF_FILE_UPDATE : GF_FILE_CREATE, 0, &file));
  GfCall((continues ? GfFileCheckFormat : GfFileWriteFormat)(&file, FORMAT, GF_OUTPUT_VERSION));
  GfCall(GfFileClose(&file));
  GfCall(Describe(created, 0));
  *output = GfRetain(created);
  return GF_SUCCESS;
}

GfErrorCode GfOutputDestroy(GfOutput *output)
{
  GF_ENTRY;
  return GfDestroy(GfOutput, output);
}

// Points or cells of a picture, in the picture's shape.
static GfErrorCode WriteOn(const GfFile *file, const char *name, const GfPicture *picture, bool is_nodal,
                           const GfTable *table)
{
  hsize_t shape[3];
  for (int a = 0; a < picture->dimension; a++) shape[a] = picture->nodes[picture->dimension - 1 - a] - !is_nodal;
  return GfFileWriteTable(file, name, table, picture->dimension, picture->dimension ? shape : NULL, H5T_IEEE_F64LE);
}

// Uses the block of a continued series that has the same grid, or else adds one.
static GfErrorCode PlaceBlock(const GfFile *file, Block *block)
{
  GF_FREED char *identity = NULL;
  char name[64];
  int count;
  GfGrid grid = block->discretization->grid;
  GfCall(grid->mesh ? GfCopyString(grid->mesh_identity, &identity)
                    : GfDiscretizationIdentify(block->discretization, &identity));
  GfCall(GfFileCount(file, "blocks", &count));
  for (block->index = 0; block->index < count; block->index++) {
    GF_FREED char *stored = NULL;
    (void)snprintf(name, sizeof name, "blocks/%d", block->index);
    if (!GfFileReadText(file, name, "discretization", &stored) && !strcmp(stored, identity)) return GF_SUCCESS;
  }
  (void)snprintf(name, sizeof name, "blocks/%d/points", count);
  GfCall(WriteOn(file, name, &block->picture, true, &block->picture.points));
  (void)snprintf(name, sizeof name, "blocks/%d/cells", count);
  if (!block->picture.dimension) GfCall(GfFileWriteTable(file, name, &block->picture.cells, 0, NULL, H5T_STD_I64LE));
  (void)snprintf(name, sizeof name, "blocks/%d", count);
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

static GfErrorCode FindStep(const GfFile *file, double time, int *step)
{
  char name[32];
  GfCall(GfFileCount(file, "steps", step));
  for (; *step > 0; --*step) {
    double stored = 0;
    (void)snprintf(name, sizeof name, "steps/%d", *step - 1);
    GfCall(GfFileReadNumbers(file, name, "time", 1, &stored));
    if (stored <= time) {
      *step -= stored == time;
      break;
    }
    GfCall(GfFileRemove(file, name));
  }
  (void)snprintf(name, sizeof name, "steps/%d", *step);
  GfCall(GfFileEnsureGroup(file, name));
  return GfFileWriteNumbers(file, name, "time", 1, &time);
}

static GfErrorCode WriteVariable(const GfFile *file, int step, const Block *block, GfField variable, bool displaces)
{
  GF_SCOPED(GfTableClear) GfTable table = {0};
  char name[GF_PATH_SIZE];
  bool is_nodal;
  GfCall(variable->space->methods->draw(variable->space, variable->data, &table, &is_nodal));
  size_t length =
      snprintf(name, sizeof name, "steps/%d/%d/%s", step, block->index, displaces ? "points" : "variables/");
  if (displaces) {
    GfCheckArgument(is_nodal && table.width == 3, "GfOutputDisplace: \"%s\" is not a vector on the points of its grid",
                    variable->name);
    for (size_t n = 0; n < (size_t)table.count * 3; n++) table.values[n] += block->picture.points.values[n];
    return WriteOn(file, name, &block->picture, true, &table);
  }
  // What HDF5 or XDMF would read as structure is written as in a URL.
  for (const char *c = variable->name; *c && length + 4 < sizeof name; c++)
    length += snprintf(name + length, 4,
                       strchr("/:%.&<> ", *c) || (unsigned char)*c < ' ' || (unsigned char)*c > '~' ? "%%%02X" : "%c",
                       (unsigned char)*c);
  GfCall(WriteOn(file, name, &block->picture, is_nodal, &table));
  GfCall(GfFileWriteText(file, name, "name", variable->name));
  GfCall(GfFileWriteText(file, name, "kind", table.width == 1 ? "Scalar" : table.width == 3 ? "Vector" : "Tensor"));
  return GfFileWriteText(file, name, "center", is_nodal ? "Node" : "Cell");
}

// Without its draft, the handle knows nothing of the file: a write has failed, or someone else has written.
static GfErrorCode Verify(GfOutput output)
{
  GfCall(GfDraftVerify(GfContextOf(output), output->hdf5_path, &output->draft));
  if (output->draft.is_usable) return GF_SUCCESS;
  for (int b = 0; b < output->block_count; b++) output->blocks[b].index = -1;
  GfXdmfClear(&output->xdmf);
  return GF_SUCCESS;
}

static GfErrorCode Write(GfOutput output, GfField field, bool displaces)
{
  GF_FILE file = {0};
  Block *block;
  double room = 0;
  int step;
  GfCheckSameContext(output, field);
  GfCall(Verify(output));
  for (GfField variable = field->variables; variable < field->variables + field->count; variable++) {
    if (!variable->space->methods->draw) continue;
    GfCall(FindBlock(output, variable->space->discretization, &block));
    const double points = block->picture.points.total, cells = block->picture.cells.total;
    room += 8192 + 8 * (fmax(points, cells) * (variable->space->shape == GF_SCALAR ? 1 : 9) +
                        (block->index < 0 ? 3 * (points + cells) : 0));
  }
  GfCall(GfFileOpen(GfContextOf(output), output->hdf5_path, GF_FILE_UPDATE, room, &file));
  GfCall(GfDraftEnter(&output->draft, &file));
  GfCall(FindStep(&file, GfTime(field), &step));
  for (GfField variable = field->variables; variable < field->variables + field->count; variable++) {
    if (!variable->space->methods->draw) continue;
    GfCall(FindBlock(output, variable->space->discretization, &block));
    if (block->index < 0) GfCall(PlaceBlock(&file, block));
    GfCall(WriteVariable(&file, step, block, variable, displaces));
  }
  GfCall(GfDraftPublish(&output->draft, &file, step));
  return Describe(output, step);
}

GfErrorCode GfOutputWrite(GfOutput output, GfField field)
{
  GF_ENTRY;
  GfCheckHandle(GfOutput, output);
  GfCheckField(field);
  return Write(output, field, false);
}

GfErrorCode GfOutputDisplace(GfOutput output, GfField displacement)
{
  GF_ENTRY;
  GfCheckHandle(GfOutput, output);
  GfCheckVariable(displacement);
  return Write(output, displacement, true);
}

GfErrorCode GfOutputDescribe(GfOutput output, const char **text)
{
  GF_ENTRY;
  GF_TEXT lines = {0};
  GfCheckHandle(GfOutput, output);
  GfCheckPointer(text);
  GfTextAdd(&lines, "output to \"%s\", described in \"%s\"\n", output->hdf5_path, output->xdmf_path);
  return GfTextLend(&lines, output, text);
}
