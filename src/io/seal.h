// The header in front of a checkpoint's HDF5 data holds a checksum of it, so that HDF5 is never given a damaged file.
#ifndef GF_IO_SEAL_H
#define GF_IO_SEAL_H

#include "io/file.h"

// Each rank reads an equal share of the file.
GfErrorCode GfSealWrite(GfContext context, const char *path);
GfErrorCode GfSealCheck(GfContext context, const char *path);
// Local: whether the file begins as a checkpoint does, whole or not.
bool GfHasSeal(const char *path);

#endif
