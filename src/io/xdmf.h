// The XDMF text of a series. It is made from the HDF5 file itself, so a continued series needs nothing else.
#ifndef GF_IO_XDMF_H
#define GF_IO_XDMF_H

#include "core/text.h"
#include "io/file.h"

#define GF_OUTPUT_VERSION 1

// What stands before the steps, and after them.
extern const char GfXdmfHead[], GfXdmfTail[];

// For the first rank.
GfErrorCode GfXdmfAddStep(const GfFile *file, int step, double time, GfText *out);

#endif
