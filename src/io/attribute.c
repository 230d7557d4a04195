// Texts and numbers that are attached to a file's objects.
#include "io/file.h"

enum { MOST_BYTES = 1 << 20 }; // beyond which a size is taken for damage

static GfErrorCode Write(const GfFile *file, const char *object, const char *name, hid_t type, hsize_t count,
                         const void *values)
{
  GF_HDF5 space = count == 1 ? H5Screate(H5S_SCALAR) : H5Screate_simple(1, &count, NULL);
  if (H5Aexists_by_name(file->place, object, name, H5P_DEFAULT) > 0)
    H5Adelete_by_name(file->place, object, name, H5P_DEFAULT);
  GF_HDF5 attribute = H5Acreate_by_name(file->place, object, name, type, space, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT);
  return GfFileOutcome(file, H5Awrite(attribute, type, values) >= 0, "write", name);
}

static GfErrorCode WriteText(const GfFile *file, const char *object, const char *name, const char *text)
{
  GF_HDF5 type = H5Tcopy(H5T_C_S1);
  H5Tset_size(type, strlen(text) + 1);
  H5Tset_cset(type, H5T_CSET_UTF8);
  return Write(file, object, name, type, 1, text);
}

GfErrorCode GfFileWriteText(const GfFile *file, const char *object, const char *name, const char *text)
{
  return GfFileShare(file, GfFileIsHere(file) ? WriteText(file, object, name, text) : GF_SUCCESS, 0, NULL);
}

static GfErrorCode ReadText(const GfFile *file, const char *object, const char *name, size_t *size, char **text)
{
  GF_HDF5 attribute = H5Aopen_by_name(file->place, object, name, H5P_DEFAULT, H5P_DEFAULT);
  GF_HDF5 type = H5Aget_type(attribute);
  *size = H5Aget_storage_size(attribute);
  GfCall(GfFileOutcome(file, H5Tget_class(type) == H5T_STRING && !H5Tis_variable_str(type) && *size < MOST_BYTES,
                       "find", name));
  GfAllocate(*size + 1, text);
  return GfFileOutcome(file, H5Aread(attribute, type, *text) >= 0, "read", name);
}

GfErrorCode GfFileReadText(const GfFile *file, const char *object, const char *name, char **text)
{
  const bool is_here = GfFileIsHere(file);
  size_t size = 0;
  GfCall(GfFileShare(file, is_here ? ReadText(file, object, name, &size, text) : GF_SUCCESS, sizeof size, &size));
  const GfErrorCode code = is_here ? GF_SUCCESS : GfAllocateBytes(size + 1, 1, text);
  return GfFileShare(file, code, size, *text);
}

GfErrorCode GfFileWriteNumbers(const GfFile *file, const char *object, const char *name, int count,
                               const double values[])
{
  return GfFileShare(
      file, GfFileIsHere(file) ? Write(file, object, name, H5T_NATIVE_DOUBLE, count, values) : GF_SUCCESS, 0, NULL);
}

static GfErrorCode ReadNumbers(const GfFile *file, const char *object, const char *name, int count, double values[])
{
  GF_HDF5 attribute = H5Aopen_by_name(file->place, object, name, H5P_DEFAULT, H5P_DEFAULT);
  GF_HDF5 space = H5Aget_space(attribute);
  const hssize_t stored = H5Sget_simple_extent_npoints(space);
  GfCall(GfFileOutcome(file, stored > 0 && stored < (hssize_t)(MOST_BYTES / sizeof(double)), "find", name));
  GF_NUMBERS(all, stored);
  GfCall(GfFileOutcome(file, H5Aread(attribute, H5T_NATIVE_DOUBLE, all) >= 0, "read", name));
  memcpy(values, all, sizeof(double) * GfMin(stored, count));
  return GF_SUCCESS;
}

GfErrorCode GfFileReadNumbers(const GfFile *file, const char *object, const char *name, int count, double values[])
{
  return GfFileShare(file, GfFileIsHere(file) ? ReadNumbers(file, object, name, count, values) : GF_SUCCESS,
                     sizeof(double) * count, values);
}

GfErrorCode GfFileWriteFormat(const GfFile *file, const char *format, int version)
{
  GfCall(GfFileWriteText(file, "/", "format", format));
  return GfFileShare(
      file, GfFileIsHere(file) ? Write(file, "/", "format_version", H5T_NATIVE_INT, 1, &version) : GF_SUCCESS, 0, NULL);
}

GfErrorCode GfFileCheckFormat(const GfFile *file, const char *format, int newest_version)
{
  GF_FREED char *found = NULL;
  double version = 0;
  GfRequire(!GfFileReadText(file, "/", "format", &found) && !strcmp(found, format), GF_ERROR_FILE, "\"%s\" is not a %s",
            GfPathShown(file->path), format);
  GfCall(GfFileReadNumbers(file, "/", "format_version", 1, &version));
  GfRequire(version >= 1 && version <= newest_version, GF_ERROR_FILE,
            "\"%s\" has format version %g, and this library reads up to %d; use a newer one", GfPathShown(file->path),
            version, newest_version);
  return GF_SUCCESS;
}
