// Writing small series, and reading them without the library.
#ifndef TEST_IO_LISTING_H
#define TEST_IO_LISTING_H
#include "harness.h"
#include <hdf5.h>

typedef struct {
  char text[4096];
} Listing;

static inline herr_t ListEntry(hid_t root, const char *path, const H5L_info_t *link, void *listing)
{
  char *text = ((Listing *)listing)->text;
  const size_t length = strlen(text), room = sizeof(Listing) - length;
  const hid_t object = H5Oopen(root, path, H5P_DEFAULT);
  double values[1024];
  assert_true(object > 0);
  if (H5Iget_type(object) == H5I_DATASET) {
    assert_true(H5Dget_storage_size(object) <= sizeof values);
    assert_true(H5Dread(object, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values) >= 0);
    if (strstr(path, "variables")) (void)snprintf(text + length, room, "%s=%g ", strrchr(path, '/') + 1, values[0]);
  } else if (H5Aexists(object, "time") > 0) {
    const hid_t time = H5Aopen(object, "time", H5P_DEFAULT);
    assert_true(H5Aread(time, H5T_NATIVE_DOUBLE, values) >= 0 && H5Aclose(time) >= 0);
    (void)snprintf(text + length, room, "t%g ", values[0]);
  }
  return H5Oclose(object);
}

// Reads all of a file without the library, and lists its times and variables.
static inline Listing List(const char *name)
{
  Listing listing = {{0}};
  const hid_t file = H5Fopen(Scratch(name), H5F_ACC_RDONLY, H5P_DEFAULT);
  assert_true(file > 0 && H5Lvisit(file, H5_INDEX_NAME, H5_ITER_INC, ListEntry, &listing) >= 0 && H5Fclose(file) >= 0);
  MPI_Barrier(MPI_COMM_WORLD);
  return listing;
}

static inline GfOutput Series(const char *name, GfOutputMode mode)
{
  return MAKE(GfOutput, GfOutputCreate, context, Scratch(name), mode);
}

static inline GfErrorCode Write(GfOutput output, GfDiscretization square, double time, const char *name, double value)
{
  GfField field = MAKE(GfField, GfFieldCreate, square, name, GF_SCALAR);
  OK(GfFieldSetConstant(field, value) || GfFieldSetTime(field, time));
  return GfOutputWrite(output, field);
}
#endif
