// The XDMF description of an output file. It is made from the file itself, so a continued series needs nothing else.
#ifndef GF_IO_XDMF_H
#define GF_IO_XDMF_H

#include "io/file.h"

#define GF_OUTPUT_VERSION 1

typedef struct {
  int count;
  char **steps; // the XML of each
} GfXdmf;

// Describes the steps from `first` on again, keeps those before, and writes `xdmf_path`. Local.
GfErrorCode GfXdmfUpdate(GfXdmf *xdmf, int first, const char *hdf5_path, const char *xdmf_path);
void GfXdmfClear(GfXdmf *xdmf);

#endif
