// Tables as datasets. Whatever rows a rank holds, it writes and reads one run of them, and the runs are equal.
#include "io/file.h"
#include <fcntl.h>
#include <petscsf.h>

enum { DATASET_BYTES = 8192 }; // at most, for the header of a dataset and the groups above it

typedef struct {
  int64_t first; // of its values, among all of the dataset
  size_t count;
  double *values;
  PetscSF forest; // from the table's rows to those of the run
  MPI_Datatype row;
} Run;

static void ClearRun(Run *run)
{
  free(run->values);
  GfPetscRelease(&run->forest);
  if (run->row != MPI_DATATYPE_NULL) MPI_Type_free(&run->row);
}

static GfErrorCode PlanRun(GfContext context, const GfTable *table, Run *run)
{
  const int64_t first = (int64_t)table->total * context->rank / context->size;
  const int64_t rows = (int64_t)table->total * (context->rank + 1) / context->size - first;
  PetscLayout layout;
  run->first = first * table->width;
  run->count = rows * table->width;
  GfCall(GfAgree(context, GfAllocateBytes(run->count, sizeof(double), &run->values)));
  GfMpi(MPI_Type_contiguous(table->width, MPI_DOUBLE, &run->row));
  GfMpi(MPI_Type_commit(&run->row));
  GfPetsc(PetscSFCreate(context->comm, &run->forest));
  GfPetsc(PetscLayoutCreateFromSizes(context->comm, (PetscInt)rows, table->total, 1, &layout));
  GfPetsc(PetscSFSetGraphLayout(run->forest, layout, table->count, NULL, PETSC_COPY_VALUES, table->rows));
  GfPetsc(PetscLayoutDestroy(&layout));
  return GF_SUCCESS;
}

// In place, to the bytes of the file; or for reals back from them.
static void Recode(Run *run, GfNumberKind kind)
{
  for (double *value = run->values; value < run->values + run->count; value++) {
    const uint64_t word = GfLittleEndian(kind == GF_INTEGERS ? (uint64_t)(int64_t)*value : GfBitsOf(*value));
    memcpy(value, &word, sizeof word);
  }
}

// Gives a dataset its place in the file, in one piece, and leaves that unwritten.
static GfErrorCode LayOut(const GfFile *file, const char *name, int rank, const hsize_t shape[], GfNumberKind kind,
                          haddr_t *offset)
{
  GF_HDF5 link = GfCreateLinkProperties();
  GF_HDF5 space = H5Screate_simple(rank, shape, NULL);
  GF_HDF5 creation = H5Pcreate(H5P_DATASET_CREATE);
  const double bytes = sizeof(double) * (double)H5Sget_simple_extent_npoints(space);
  if (file->mode == GF_FILE_UPDATE) GfCall(GfFileReserve(file, DATASET_BYTES + bytes));
  H5Pset_layout(creation, H5D_CONTIGUOUS);
  H5Pset_alloc_time(creation, H5D_ALLOC_TIME_EARLY);
  H5Pset_fill_time(creation, H5D_FILL_TIME_NEVER);
  const hid_t type = kind == GF_INTEGERS ? H5T_STD_I64LE : H5T_IEEE_F64LE;
  GF_HDF5 dataset = H5Dcreate2(file->place, name, type, space, link, creation, H5P_DEFAULT);
  *offset = bytes > 0 ? H5Dget_offset(dataset) : 0;
  return GfFileOutcome(file, dataset > 0 && *offset != HADDR_UNDEF, "write", name);
}

GfErrorCode GfFileWriteTable(GfFile *file, const char *name, const GfTable *table, int rank, const hsize_t shape[],
                             GfNumberKind kind)
{
  GF_SCOPED(ClearRun) Run run = {.row = MPI_DATATYPE_NULL};
  hsize_t whole[4] = {table->total};
  haddr_t offset = 0;
  if (shape)
    memcpy(whole, shape, sizeof(hsize_t) * rank);
  else
    rank = 1;
  if (table->width > 1) whole[rank++] = table->width;
  GfCall(PlanRun(file->context, table, &run));
  GfPetsc(PetscSFReduceBegin(run.forest, run.row, table->values, run.values, MPI_REPLACE));
  GfPetsc(PetscSFReduceEnd(run.forest, run.row, table->values, run.values, MPI_REPLACE));
  Recode(&run, kind);
  GfErrorCode code = GfExtendBytes(file->run_count, sizeof(GfFileRun), &file->runs);
  if (!code && GfFileIsHere(file)) code = LayOut(file, name, rank, whole, kind, &offset);
  GfCall(GfFileShare(file, code, sizeof offset, &offset));
  file->runs[file->run_count++] =
      (GfFileRun){(int64_t)(offset + sizeof(double) * run.first), sizeof(double) * run.count, run.values};
  run.values = NULL;
  return GF_SUCCESS;
}

static GfErrorCode Locate(const GfFile *file, const char *name, hsize_t count, haddr_t *offset)
{
  hsize_t shape[4];
  int rank;
  GfCall(GfFileShape(file, name, &rank, shape));
  GfCall(GfFileOutcome(file, rank == 1 && shape[0] == count, "fit the size of", name));
  GF_HDF5 dataset = H5Dopen2(file->place, name, H5P_DEFAULT);
  GF_HDF5 type = H5Dget_type(dataset);
  *offset = count ? H5Dget_offset(dataset) : 0;
  return GfFileOutcome(file, H5Tequal(type, H5T_IEEE_F64LE) > 0 && *offset != HADDR_UNDEF, "read", name);
}

static GfErrorCode ReadRun(const char *path, haddr_t offset, Run *run)
{
  GF_DESCRIPTOR descriptor = open(path, O_RDONLY);
  if (descriptor < 0 ||
      !GfReadAt(descriptor, run->values, sizeof(double) * run->count, (int64_t)(offset + sizeof(double) * run->first)))
    return GfSystemError("read", path);
  Recode(run, GF_REALS);
  return GF_SUCCESS;
}

GfErrorCode GfFileReadTable(const GfFile *file, const char *name, GfTable *table)
{
  GF_SCOPED(ClearRun) Run run = {.row = MPI_DATATYPE_NULL};
  haddr_t offset = 0;
  const GfErrorCode code = GfFileIsHere(file) ? Locate(file, name, table->total, &offset) : GF_SUCCESS;
  GfCall(GfFileShare(file, code, sizeof offset, &offset));
  GfCall(PlanRun(file->context, table, &run));
  GfCall(GfAgree(file->context, ReadRun(file->path, offset, &run)));
  GfPetsc(PetscSFBcastBegin(run.forest, run.row, run.values, table->values, MPI_REPLACE));
  GfPetsc(PetscSFBcastEnd(run.forest, run.row, run.values, table->values, MPI_REPLACE));
  return GF_SUCCESS;
}
