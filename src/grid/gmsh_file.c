// A mesh from a Gmsh file, which the first rank reads and then shares out.
#include "grid/gmsh.h"
#include <errno.h>
#include <sys/stat.h>

static GfErrorCode ReadFile(const char *path, GfDraft *draft)
{
  GF_FREED char *bytes = NULL;
  struct stat status;
  GfRequire(!stat(path, &status), GF_ERROR_FILE, "%s", strerror(errno));
  GfRequire(S_ISREG(status.st_mode) && status.st_size < INT_MAX, GF_ERROR_FILE, "it is not a regular file below 2 GB");
  GfAllocate(status.st_size + 1, &bytes);
  FILE *file = fopen(path, "rb");
  GfRequire(file, GF_ERROR_FILE, "%s", strerror(errno));
  const size_t size = fread(bytes, 1, status.st_size, file);
  (void)fclose(file);
  return GfParseGmsh(bytes, size, draft);
}

GfErrorCode GfGridCreateFromGmsh(GfContext context, const char *path, GfGrid *grid)
{
  GF_ENTRY;
  GfCheckHandle(GfContext, context);
  GfCheckPointer(path);
  GfCheckPointer(grid);
  GF_DRAFT draft = GfDraftOf(2);
  const GfErrorCode code =
      GfGridCreateFromDraft(context, context->rank ? GF_SUCCESS : ReadFile(path, &draft), &draft, grid);
  if (!code) return GF_SUCCESS;
  const size_t length = strlen(path), shown = GfMin(length, GF_MESSAGE_SIZE / 2); // to leave room for the cause
  return GfError(code == GF_ERROR_ARGUMENT ? GF_ERROR_FILE : code, "cannot use the mesh \"%s\": %s",
                 path + length - shown, GfLastMessage());
}
