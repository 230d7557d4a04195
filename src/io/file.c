#include "io/file.h"
#include <errno.h>
#include <fcntl.h>
#include <petscsf.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

GfErrorCode GfSystemError(const char *verb, const char *path)
{
  return GfError(GF_ERROR_FILE, "cannot %s \"%s\": %s", verb, path, strerror(errno));
}

static GfErrorCode Outcome(const GfFile *file, bool succeeded, const char *verb, const char *name)
{
  const GfErrorCode code =
      succeeded ? GF_SUCCESS
                : GfError(GF_ERROR_FILE, "cannot %s %s in \"%s\"; the file is damaged or the disk has failed", verb,
                          name, file->path);
  return file->context ? GfAgree(file->context, code) : code;
}

static void Close(const hid_t *id)
{
  if (*id > 0) H5Idec_ref(*id);
}
#define HANDLE GF_SCOPED(Close) const hid_t

static GfErrorCode Extend(int descriptor, const char *path, double room, bool keeps_room)
{
  struct stat status;
  struct rlimit limit;
  if (fstat(descriptor, &status)) return GfSystemError("write", path);
  GfRequire(S_ISREG(status.st_mode), GF_ERROR_FILE, "cannot write \"%s\": it is not a regular file", path);
  const bool is_limited = !getrlimit(RLIMIT_FSIZE, &limit) && limit.rlim_cur != RLIM_INFINITY &&
                          (double)status.st_size + room > (double)limit.rlim_cur;
  const int failure = is_limited ? EFBIG : posix_fallocate(descriptor, status.st_size, (off_t)room);
  const bool is_full = failure == ENOSPC || failure == EFBIG || failure == EDQUOT;
  if (ftruncate(descriptor, status.st_size + (keeps_room && !is_full ? (off_t)room : 0)))
    return GfSystemError("write", path);
  errno = failure;
  return is_full ? GfSystemError("write", path) : GF_SUCCESS;
}

// The system says better than HDF5 why a file cannot be used.
static GfErrorCode ProbeOnThisRank(const char *path, GfFileMode mode, double room, bool keeps_room)
{
  const int flags = mode == GF_FILE_READ ? O_RDONLY : mode == GF_FILE_UPDATE ? O_RDWR : O_RDWR | O_CREAT;
  const int descriptor = open(path, O_NONBLOCK | flags, 0666);
  if (descriptor < 0) return GfSystemError(mode == GF_FILE_READ ? "read" : "write", path);
  const GfErrorCode code = mode == GF_FILE_READ ? GF_SUCCESS : Extend(descriptor, path, room, keeps_room);
  close(descriptor);
  return code;
}

static GfErrorCode Probe(const GfFile *file, GfFileMode mode, double room, bool keeps_room)
{
  GfContext context = file->context;
  const GfErrorCode code = context && context->rank ? GF_SUCCESS : ProbeOnThisRank(file->path, mode, room, keeps_room);
  return context ? GfAgree(context, code) : code;
}

GfErrorCode GfFileReserve(const GfFile *file, double room)
{
  return Probe(file, GF_FILE_UPDATE, room, true);
}

GfErrorCode GfFileOpen(GfContext context, const char *path, GfFileMode mode, double room, GfFile *file)
{
  *file = (GfFile){context, path};
  GfCall(Probe(file, mode, room + 32768, mode == GF_FILE_UPDATE && room > 0));
  file->is_silenced = H5Eget_auto2(H5E_DEFAULT, &file->host_handler, &file->host_data) >= 0;
  if (file->is_silenced) H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
  HANDLE access = H5Pcreate(H5P_FILE_ACCESS);
  HANDLE creation = H5Pcreate(H5P_FILE_CREATE);
  if (context && context->size > 1) H5Pset_fapl_mpio(access, context->comm, MPI_INFO_NULL);
#if H5_VERSION_GE(1, 12, 1) || (H5_VERS_MINOR == 10 && H5_VERS_RELEASE >= 7)
  H5Pset_file_locking(access, false, true); // a viewer that has the file open must not end the run
#endif
  // HDF5 would cut what it has set aside off the file before it records the shorter length.
  H5Pset_meta_block_size(access, 0);
  H5Pset_small_data_block_size(access, 0);
  if (mode == GF_FILE_CREATE_WITH_HEADER) H5Pset_userblock(creation, GF_FILE_HEADER_SIZE);
  // Keeps the root's links in its header, with room to spare, so that one write changes them all.
  H5Pset_link_creation_order(creation, H5P_CRT_ORDER_TRACKED);
  H5Pset_est_link_info(creation, 8, 64);
  file->place = file->id = mode >= GF_FILE_CREATE
                               ? H5Fcreate(path, H5F_ACC_TRUNC, creation, access)
                               : H5Fopen(path, mode == GF_FILE_READ ? H5F_ACC_RDONLY : H5F_ACC_RDWR, access);
  return Outcome(file, file->id > 0, "open", "the HDF5 data");
}

static bool CloseHandles(GfFile *file)
{
  if (file->place != file->id) Close(&file->place);
  const bool succeeded = file->id <= 0 || H5Fclose(file->id) >= 0;
  file->place = file->id = 0;
  return succeeded;
}

GfErrorCode GfFileClose(GfFile *file)
{
  const bool succeeded = CloseHandles(file);
  GfFileAbandon(file);
  return Outcome(file, succeeded, "finish", "the HDF5 data");
}

void GfFileAbandon(GfFile *file)
{
  CloseHandles(file);
  if (file->is_silenced) H5Eset_auto2(H5E_DEFAULT, file->host_handler, file->host_data);
  file->is_silenced = false;
}

GfErrorCode GfFileEnterHidden(GfFile *file, bool is_new, hobj_ref_t *reference)
{
  file->place = is_new ? H5Gcreate_anon(file->id, H5P_DEFAULT, H5P_DEFAULT)
                       : H5Rdereference2(file->id, H5P_DEFAULT, H5R_OBJECT, reference);
  const bool is_kept =
      !is_new || (H5Oincr_refcount(file->place) >= 0 && H5Rcreate(reference, file->place, ".", H5R_OBJECT, -1) >= 0);
  return Outcome(file, file->place > 0 && is_kept, "open", "a group");
}

bool GfFileHas(const GfFile *file, const char *name)
{
  return H5Lexists(file->place, name, H5P_DEFAULT) > 0;
}

bool GfFileHasGroup(const GfFile *file, const char *name)
{
  HANDLE object = H5Oopen(file->place, name, H5P_DEFAULT);
  return H5Iget_type(object) == H5I_GROUP;
}

GfErrorCode GfFileRemove(const GfFile *file, const char *name)
{
  return Outcome(file, !GfFileHas(file, name) || H5Ldelete(file->place, name, H5P_DEFAULT) >= 0, "replace", name);
}

static hid_t CreateLinkProperties(void)
{
  const hid_t properties = H5Pcreate(H5P_LINK_CREATE);
  H5Pset_create_intermediate_group(properties, 1);
  H5Pset_char_encoding(properties, H5T_CSET_UTF8);
  return properties;
}

GfErrorCode GfFileEnsureGroup(const GfFile *file, const char *name)
{
  if (GfFileHas(file, name)) return GF_SUCCESS;
  HANDLE link = CreateLinkProperties();
  HANDLE group = H5Gcreate2(file->place, name, link, H5P_DEFAULT, H5P_DEFAULT);
  return Outcome(file, group > 0, "create", name);
}

static GfErrorCode Name(const GfFile *file, hid_t object, const char *name)
{
  HANDLE link = CreateLinkProperties();
  GfCall(GfFileRemove(file, name));
  return Outcome(file, H5Olink(object, file->place, name, link, H5P_DEFAULT) >= 0, "link", name);
}

GfErrorCode GfFileLink(const GfFile *from, const GfFile *to, const char *name)
{
  HANDLE object = H5Oopen(from->place, name, H5P_DEFAULT);
  return Name(to, object, name);
}

// An open object outlives its last name. H5Lmove would be shorter, but crashes in a hidden group.
GfErrorCode GfFileSwap(const GfFile *file, const char *name, const char *other)
{
  HANDLE first = H5Oopen(file->place, name, H5P_DEFAULT);
  HANDLE second = H5Oopen(file->place, other, H5P_DEFAULT);
  GfCall(Name(file, first, other));
  return second > 0 ? Name(file, second, name) : GfFileRemove(file, name);
}

GfErrorCode GfFileCount(const GfFile *file, const char *group, int *count)
{
  H5G_info_t info = {.nlinks = 0};
  const bool succeeded = !GfFileHas(file, group) || H5Gget_info_by_name(file->place, group, &info, H5P_DEFAULT) >= 0;
  *count = (int)info.nlinks;
  return Outcome(file, succeeded, "list", group);
}

GfErrorCode GfFileEntry(const GfFile *file, const char *group, int index, size_t size, char *name)
{
  return Outcome(file,
                 H5Lget_name_by_idx(file->place, group, H5_INDEX_NAME, H5_ITER_INC, index, name, size, H5P_DEFAULT) > 0,
                 "list", group);
}

GfErrorCode GfFileShape(const GfFile *file, const char *name, int *rank, hsize_t shape[4])
{
  HANDLE dataset = H5Dopen2(file->place, name, H5P_DEFAULT);
  HANDLE space = H5Dget_space(dataset);
  *rank = H5Sget_simple_extent_ndims(space);
  return Outcome(file, *rank > 0 && *rank <= 4 && H5Sget_simple_extent_dims(space, shape, NULL) >= 0, "find", name);
}

static GfErrorCode WriteAttribute(const GfFile *file, const char *object, const char *name, hid_t type, hsize_t count,
                                  const void *values)
{
  HANDLE space = count == 1 ? H5Screate(H5S_SCALAR) : H5Screate_simple(1, &count, NULL);
  if (H5Aexists_by_name(file->place, object, name, H5P_DEFAULT) > 0)
    H5Adelete_by_name(file->place, object, name, H5P_DEFAULT);
  HANDLE attribute = H5Acreate_by_name(file->place, object, name, type, space, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT);
  return Outcome(file, H5Awrite(attribute, type, values) >= 0, "write", name);
}

GfErrorCode GfFileWriteText(const GfFile *file, const char *object, const char *name, const char *text)
{
  HANDLE type = H5Tcopy(H5T_C_S1);
  H5Tset_size(type, strlen(text) + 1);
  H5Tset_cset(type, H5T_CSET_UTF8);
  return WriteAttribute(file, object, name, type, 1, text);
}

GfErrorCode GfFileReadText(const GfFile *file, const char *object, const char *name, char **text)
{
  HANDLE attribute = H5Aopen_by_name(file->place, object, name, H5P_DEFAULT, H5P_DEFAULT);
  HANDLE type = H5Aget_type(attribute);
  const size_t size = H5Aget_storage_size(attribute);
  GfCall(Outcome(file, H5Tget_class(type) == H5T_STRING && !H5Tis_variable_str(type) && size < 1 << 20, "find", name));
  GfAllocate(size + 1, text);
  return Outcome(file, H5Aread(attribute, type, *text) >= 0, "read", name);
}

GfErrorCode GfFileWriteNumbers(const GfFile *file, const char *object, const char *name, int count,
                               const double values[])
{
  return WriteAttribute(file, object, name, H5T_NATIVE_DOUBLE, count, values);
}

GfErrorCode GfFileReadNumbers(const GfFile *file, const char *object, const char *name, int count, double values[])
{
  HANDLE attribute = H5Aopen_by_name(file->place, object, name, H5P_DEFAULT, H5P_DEFAULT);
  HANDLE space = H5Aget_space(attribute);
  const hssize_t stored = H5Sget_simple_extent_npoints(space);
  GF_FREED double *all = NULL;
  GfCall(Outcome(file, stored > 0 && stored < 1 << 16, "find", name));
  GfAllocate(stored, &all);
  GfCall(Outcome(file, H5Aread(attribute, H5T_NATIVE_DOUBLE, all) >= 0, "read", name));
  memcpy(values, all, sizeof(double) * GfMin(stored, count));
  return GF_SUCCESS;
}

GfErrorCode GfFileWriteFormat(const GfFile *file, const char *format, int version)
{
  GfCall(GfFileWriteText(file, "/", "format", format));
  return WriteAttribute(file, "/", "format_version", H5T_NATIVE_INT, 1, &version);
}

GfErrorCode GfFileCheckFormat(const GfFile *file, const char *format, int newest_version)
{
  GF_FREED char *found = NULL;
  double version = 0;
  GfRequire(!GfFileReadText(file, "/", "format", &found) && !strcmp(found, format), GF_ERROR_FILE, "\"%s\" is not a %s",
            file->path, format);
  GfCall(GfFileReadNumbers(file, "/", "format_version", 1, &version));
  GfRequire(version >= 1 && version <= newest_version, GF_ERROR_FILE,
            "\"%s\" has format version %g, and this library reads up to %d; use a newer one", file->path, version,
            newest_version);
  return GF_SUCCESS;
}

// Each rank reads and writes one run of a dataset's first axis.
typedef struct {
  hsize_t start[4], count[4];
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

static GfErrorCode PlanRun(GfContext context, const GfTable *table, int rank, const hsize_t shape[], Run *run)
{
  PetscLayout layout;
  memcpy(run->count, shape, sizeof(hsize_t) * rank);
  run->start[0] = shape[0] * context->rank / context->size;
  run->count[0] = shape[0] * (context->rank + 1) / context->size - run->start[0];
  const PetscInt rows = shape[0] ? (PetscInt)(run->count[0] * (table->total / shape[0])) : 0;
  GfAllocate((size_t)rows * table->width, &run->values);
  GfMpi(MPI_Type_contiguous(table->width, MPI_DOUBLE, &run->row));
  GfMpi(MPI_Type_commit(&run->row));
  GfPetsc(PetscSFCreate(context->comm, &run->forest));
  GfPetsc(PetscLayoutCreateFromSizes(context->comm, rows, table->total, 1, &layout));
  GfPetsc(PetscSFSetGraphLayout(run->forest, layout, table->count, NULL, PETSC_COPY_VALUES, table->rows));
  GfPetsc(PetscLayoutDestroy(&layout));
  return GF_SUCCESS;
}

static bool TransferRun(hid_t dataset, int rank, const Run *run, bool is_writing)
{
  HANDLE stored = H5Dget_space(dataset);
  HANDLE held = H5Screate_simple(rank, run->count, NULL);
  if (!run->count[0]) return dataset > 0;
  H5Sselect_hyperslab(stored, H5S_SELECT_SET, run->start, NULL, run->count, NULL);
  return (is_writing ? H5Dwrite(dataset, H5T_NATIVE_DOUBLE, held, stored, H5P_DEFAULT, run->values)
                     : H5Dread(dataset, H5T_NATIVE_DOUBLE, held, stored, H5P_DEFAULT, run->values)) >= 0;
}

GfErrorCode GfFileWriteTable(const GfFile *file, const char *name, const GfTable *table, int rank,
                             const hsize_t shape[], hid_t type)
{
  GF_SCOPED(ClearRun) Run run = {.row = MPI_DATATYPE_NULL};
  hsize_t whole[4] = {table->total};
  if (shape)
    memcpy(whole, shape, sizeof(hsize_t) * rank);
  else
    rank = 1;
  if (table->width > 1) whole[rank++] = table->width;
  GfCall(PlanRun(file->context, table, rank, whole, &run));
  GfPetsc(PetscSFReduceBegin(run.forest, run.row, table->values, run.values, MPI_REPLACE));
  GfPetsc(PetscSFReduceEnd(run.forest, run.row, table->values, run.values, MPI_REPLACE));
  GfCall(GfFileRemove(file, name));
  HANDLE link = CreateLinkProperties();
  HANDLE space = H5Screate_simple(rank, whole, NULL);
  HANDLE dataset = H5Dcreate2(file->place, name, type, space, link, H5P_DEFAULT, H5P_DEFAULT);
  return Outcome(file, TransferRun(dataset, rank, &run, true), "write", name);
}

GfErrorCode GfFileReadTable(const GfFile *file, const char *name, GfTable *table)
{
  GF_SCOPED(ClearRun) Run run = {.row = MPI_DATATYPE_NULL};
  hsize_t shape[4];
  int rank;
  GfCall(GfFileShape(file, name, &rank, shape));
  GfCall(Outcome(file, rank == 1 && shape[0] == (hsize_t)table->total, "fit the size of", name));
  GfCall(PlanRun(file->context, table, 1, shape, &run));
  HANDLE dataset = H5Dopen2(file->place, name, H5P_DEFAULT);
  GfCall(Outcome(file, TransferRun(dataset, 1, &run, false), "read", name));
  GfPetsc(PetscSFBcastBegin(run.forest, run.row, run.values, table->values, MPI_REPLACE));
  GfPetsc(PetscSFBcastEnd(run.forest, run.row, run.values, table->values, MPI_REPLACE));
  return GF_SUCCESS;
}

GfErrorCode GfReplaceFile(const char *temporary, const char *path)
{
  const int descriptor = open(temporary, O_RDWR);
  const bool failed = descriptor < 0 || fsync(descriptor) || rename(temporary, path);
  const GfErrorCode code = failed ? GfSystemError("write", path) : GF_SUCCESS;
  if (descriptor >= 0) close(descriptor);
  return code;
}
