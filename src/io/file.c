// Opening and closing a file.
#include "io/file.h"
#include <fcntl.h>
#include <unistd.h>

enum { SPARE_ROOM = 32768 }; // for what HDF5 adds to any estimate

GfErrorCode GfFileOutcome(const GfFile *file, bool succeeded, const char *verb, const char *name)
{
  GfRequire(succeeded, GF_ERROR_FILE, "cannot %s %s in \"%s\"; the file is damaged or the disk has failed", verb, name,
            GfPathShown(file->path));
  return GF_SUCCESS;
}

GfErrorCode GfFileShare(const GfFile *file, GfErrorCode outcome, size_t size, void *bytes)
{
  if (!file->context) return outcome;
  GfCall(GfAgree(file->context, outcome));
  if (size) GfMpi(MPI_Bcast(bytes, (int)size, MPI_BYTE, 0, file->context->comm));
  return GF_SUCCESS;
}

void GfHdf5Release(const hid_t *id)
{
  if (*id > 0) H5Idec_ref(*id);
}

// The system says better than HDF5 why a file cannot be used.
GfErrorCode GfFileReserve(const GfFile *file, double room)
{
  static const int flags[] = {[GF_FILE_READ] = O_RDONLY,
                              [GF_FILE_UPDATE] = O_RDWR,
                              [GF_FILE_CREATE] = O_RDWR | O_CREAT,
                              [GF_FILE_CREATE_WITH_HEADER] = O_RDWR | O_CREAT};
  GF_DESCRIPTOR descriptor = open(file->path, O_NONBLOCK | flags[file->mode], 0666);
  if (descriptor < 0) return GfSystemError(file->mode == GF_FILE_READ ? "read" : "write", file->path);
  if (file->mode == GF_FILE_READ) return GF_SUCCESS;
  return GfMakeRoom(descriptor, file->path, room, file->mode == GF_FILE_UPDATE);
}

static hid_t CreateAccessProperties(void)
{
  const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
  // Within one driver, HDF5 will not write a file that the process has open for reading. The logging driver with
  // nothing to log is the default one under another name, so the host's readers do not count.
  H5Pset_fapl_log(access, NULL, 0, 0);
#if H5_VERSION_GE(1, 12, 1) || (H5_VERS_MINOR == 10 && H5_VERS_RELEASE >= 7)
  H5Pset_file_locking(access, false, true); // nor must those of other processes
#endif
  // Later formats mark a file as open, so that none opens after a kill, and let a header grow with its count of names.
  H5Pset_libver_bounds(access, H5F_LIBVER_EARLIEST, H5F_LIBVER_V18);
  // HDF5 would cut what it has set aside off the file before it records the shorter length.
  H5Pset_meta_block_size(access, 0);
  H5Pset_small_data_block_size(access, 0);
  return access;
}

static hid_t Create(const GfFile *file, hid_t access)
{
  enum { ROOT_LINKS = 8, ROOT_NAME_BYTES = 64 };
  GF_HDF5 creation = H5Pcreate(H5P_FILE_CREATE);
  if (file->mode == GF_FILE_CREATE_WITH_HEADER) H5Pset_userblock(creation, GF_FILE_HEADER_SIZE);
  // Keeps the root's links in its header, with room to spare, so that one write changes them all.
  H5Pset_link_creation_order(creation, H5P_CRT_ORDER_TRACKED);
  H5Pset_est_link_info(creation, ROOT_LINKS, ROOT_NAME_BYTES);
  return H5Fcreate(file->path, H5F_ACC_TRUNC, creation, access);
}

static GfErrorCode OpenHere(GfFile *file, double room)
{
  GfCall(GfFileReserve(file, room + SPARE_ROOM));
  file->is_silenced = H5Eget_auto2(H5E_DEFAULT, &file->host_handler, &file->host_data) >= 0;
  if (file->is_silenced) H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
  GF_HDF5 access = CreateAccessProperties();
  if (file->mode >= GF_FILE_CREATE)
    file->id = Create(file, access);
  else
    file->id = H5Fopen(file->path, file->mode == GF_FILE_READ ? H5F_ACC_RDONLY : H5F_ACC_RDWR, access);
  file->place = file->id;
  return GfFileOutcome(file, file->id > 0, "open", "the HDF5 data");
}

GfErrorCode GfFileOpen(GfContext context, const char *path, GfFileMode mode, double room, GfFile *file)
{
  *file = (GfFile){context, path, mode};
  return GfFileShare(file, GfFileIsHere(file) ? OpenHere(file, room) : GF_SUCCESS, 0, NULL);
}

static bool CloseHandles(GfFile *file)
{
  if (file->place != file->id) GfHdf5Release(&file->place);
  const bool succeeded = file->id <= 0 || H5Fclose(file->id) >= 0;
  file->place = file->id = 0;
  return succeeded;
}

// Unless it holds a lock on the bytes, an NFS client may write whole pages, over those of the next rank.
static bool WriteRun(int descriptor, const GfFileRun *run)
{
  struct flock range = {.l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = run->offset, .l_len = (off_t)run->size};
  if (run->size) (void)fcntl(descriptor, F_SETLK, &range);
  return GfWriteAt(descriptor, run->bytes, run->size, run->offset);
}

static GfErrorCode WriteRuns(const GfFile *file)
{
  GF_DESCRIPTOR descriptor = open(file->path, O_RDWR);
  bool succeeded = descriptor >= 0;
  for (int r = 0; r < file->run_count && succeeded; r++) succeeded = WriteRun(descriptor, &file->runs[r]);
  return succeeded && GfFlush(descriptor) ? GF_SUCCESS : GfSystemError("write", file->path);
}

// The values come last, since HDF5 may write again the bytes that it has read between two pieces of its own.
GfErrorCode GfFileClose(GfFile *file)
{
  GfErrorCode code = GfFileShare(file, GfFileOutcome(file, CloseHandles(file), "finish", "the HDF5 data"), 0, NULL);
  if (!code && file->mode != GF_FILE_READ) code = GfFileShare(file, WriteRuns(file), 0, NULL);
  GfFileAbandon(file);
  return code;
}

void GfFileAbandon(GfFile *file)
{
  CloseHandles(file);
  while (file->run_count) free(file->runs[--file->run_count].bytes);
  GfFree(&file->runs);
  if (file->is_silenced) H5Eset_auto2(H5E_DEFAULT, file->host_handler, file->host_data);
  file->is_silenced = false;
}

bool GfFileIsOfFormat(const char *path, const char *format)
{
  GF_FILE file = {0};
  GF_FREED char *found = NULL;
  return GfStampOf(path).size > 0 && !GfFileOpen(NULL, path, GF_FILE_READ, 0, &file) &&
         !GfFileReadText(&file, "/", "format", &found) && !strcmp(found, format);
}
