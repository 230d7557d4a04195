/** @file
    Versions, errors, the handle types, and starting and ending the library.

    These rules hold for every function unless its own comment says otherwise.
    - It returns #GF_SUCCESS or the class of an error; GfGetErrorMessage() has the text.
    - It is *collective*: every rank of the handle's context calls it with the same arguments, and it fails on all of
      them or on none. Functions marked *local* may be called by any rank alone.
    - `Create` gives the caller one reference, which `Destroy` drops. A handle holds references to those it was made
      from, so any order of destruction is safe if it is the same on all ranks. `Destroy` accepts an empty handle and
      clears the one it is given.
    - `Get` lends: a handle, a text or a pointer that it returns lives as long as the handle it came from, and is not to
      be destroyed. An array that the caller passes is filled.
    - `Describe` is local, and lends a text for people to read, until that handle is described again.
    - The caller's locale, floating-point environment and unprefixed PETSc options are set aside during a call. They
      are back during its callbacks, and afterwards.
    - Strings and arrays are copied. A function and its `user` pointer are kept, and must outlive their use.
    - Tolerances lie between 0 and 1, and limits are positive. A value out of range is an error of class
      #GF_ERROR_ARGUMENT, and asking for a result before there is one of class #GF_ERROR_ORDER.
    - After an error, handles stay usable.
    - The library is not thread-safe, as PETSc is not. */
#ifndef GEOFLOW_CORE_H
#define GEOFLOW_CORE_H

#include <mpi.h>
#include <stddef.h>
#include <stdint.h>

#define GF_VERSION_MAJOR 1 /**< changes only with the ABI */
#define GF_VERSION_MINOR 1 /**< changes when the API grows */
#define GF_VERSION_PATCH 0 /**< changes with corrections */

/** @cond */
#ifdef __cplusplus
#define GF_LINKAGE extern "C"
#else
#define GF_LINKAGE extern
#endif
#ifdef __GNUC__
#define GF_API GF_LINKAGE __attribute__((visibility("default")))
#else
#define GF_API GF_LINKAGE
#endif
/** @endcond */

/** #GF_SUCCESS or one of the error classes. */
typedef int GfErrorCode;

/** The classes of error. */
enum {
  GF_SUCCESS = 0,             /**< no error */
  GF_ERROR_ARGUMENT = 1,      /**< an argument or setting is invalid */
  GF_ERROR_ORDER = 2,         /**< the call came too early or too late */
  GF_ERROR_UNSUPPORTED = 3,   /**< the handle lacks an ability that the call needs */
  GF_ERROR_NOT_CONVERGED = 4, /**< an iteration or a time integration did not reach its goal */
  GF_ERROR_MODEL = 5,         /**< the problem is ill-posed, or its state has become unphysical */
  GF_ERROR_CALLBACK = 6,      /**< a callback of the caller failed */
  GF_ERROR_FILE = 7,          /**< a file cannot be read or written, or holds something else */
  GF_ERROR_SIZE = 8,          /**< the problem exceeds PETSc's indices or the memory */
  GF_ERROR_EXTERNAL = 9       /**< PETSc, MPI or an allocation failed, possibly on this rank alone */
};

typedef struct GfContext_ *GfContext;               /**< a set of ranks; see context.h */
typedef struct GfGrid_ *GfGrid;                     /**< a domain and its cells; see grid.h */
typedef struct GfDiscretization_ *GfDiscretization; /**< how functions live on a grid; see discretization.h */
typedef struct GfField_ *GfField;                   /**< the values of named variables; see field.h */
typedef struct GfMarkers_ *GfMarkers;               /**< points that move with a flow; see markers.h */
typedef struct GfOperator_ *GfOperator;             /**< equations; see operator.h */
typedef struct GfSolver_ *GfSolver;                 /**< steady states; see solver.h */
typedef struct GfIntegrator_ *GfIntegrator;         /**< evolution; see integrator.h */
typedef struct GfEigen_ *GfEigen;                   /**< stability and vibration; see eigen.h */
typedef struct GfOutput_ *GfOutput;                 /**< results on disk; see output.h */

/** Starts whichever of MPI, PETSc and SLEPc is not running. Collective over `MPI_COMM_WORLD` if it starts MPI or PETSc.
    `argc` and `argv` may be NULL; if given, PETSc takes its options from them. No signal handler is installed. */
GF_API GfErrorCode GfInitialize(int *argc, char ***argv);

/** Ends what the library started, and nothing else. Destroy all handles first, or their memory is lost. */
GF_API GfErrorCode GfFinalize(void);

/** The version of the library that is running. Local; any output may be NULL. */
GF_API GfErrorCode GfGetVersion(int *major, int *minor, int *patch);

/** The text of the latest error on this rank, valid until the next error. Local; needs no initialisation. */
GF_API GfErrorCode GfGetErrorMessage(const char **message);

/** For callbacks: gives the reason for a failure, and returns #GF_ERROR_CALLBACK for the callback to return. Local. */
GF_API GfErrorCode GfSetErrorMessage(const char *message);

#endif
