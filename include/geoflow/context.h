/** @file
    GfContext: the ranks on which a group of handles lives. */
#ifndef GEOFLOW_CONTEXT_H
#define GEOFLOW_CONTEXT_H

#include "core.h"

/** Makes a context on a duplicate of `comm`. It needs nothing from ranks outside `comm`: if the host has started MPI
    but not PETSc, GfInitialize() may be left out, and PETSc is then started on this rank alone until GfFinalize(). */
GF_API GfErrorCode GfContextCreate(MPI_Comm comm, GfContext *context);

/** As GfContextCreate(), for a Fortran communicator. */
GF_API GfErrorCode GfContextCreateFortran(MPI_Fint comm, GfContext *context);

/** Puts `prefix` before the `gf_` of the PETSc options that this context's handles read. Local. */
GF_API GfErrorCode GfContextSetOptionsPrefix(GfContext context, const char *prefix);

/** A communicator of the context's ranks, with the error handler of the one that it was made from. It is the caller's
    to send on: the library's own messages go over another. Local. */
GF_API GfErrorCode GfContextGetComm(GfContext context, MPI_Comm *comm);

/** Its ranks, its options prefix, the memory that a rank counts on, and the versions in use. */
GF_API GfErrorCode GfContextDescribe(GfContext context, const char **text);

/** Drops the caller's reference. It never ends MPI or PETSc. */
GF_API GfErrorCode GfContextDestroy(GfContext *context);

#endif
