// What all handles share: a class, a count of references, and a context.
#ifndef GF_CORE_OBJECT_H
#define GF_CORE_OBJECT_H

#include "core/error.h"
#include <geoflow/context.h>

typedef struct {
  const char *name;
  void (*clear)(void *object); // releases the members, of a half-built object too
} GfClass;

typedef struct GfObject {
  uint64_t magic;
  const GfClass *class;
  int references;
  GfContext context;
  struct GfObject *owner; // set on a part that is only lent; references to it go to its owner
  char *description;      // the latest that it lent, or NULL
} GfObject;

struct GfContext_ {
  GfObject object;
  MPI_Comm comm;
  MPI_Comm lent; // to the host, whose messages must not meet ours
  int rank, size;
  double memory; // the bytes that a rank can count on, the same on all; infinite if unknown
  char prefix[64];
  const char *scope; // of the operator whose callback is running, or NULL
};

extern const GfClass GfContextClass;

GfErrorCode GfObjectCreate(GfContext context, const GfClass *class, size_t size, void *address);
void GfObjectInitializePart(GfObject *part, const GfClass *class, GfObject *owner);
GfErrorCode GfObjectCheck(const void *handle, const GfClass *class, const char *function, const char *argument);
GfErrorCode GfObjectDestroy(void *address, const GfClass *class, const char *function);
void *GfRetain(void *handle);
void GfRelease(void *address);
// Makes the handle at `address` refer to `handle` instead.
void GfReplace(void *address, void *handle);

#define GfNew(context, Type, address) GfCall(GfObjectCreate(context, &Type##Class, sizeof(struct Type##_), address))
#define GfCheckHandle(Type, handle) GfCall(GfObjectCheck(handle, &Type##Class, GfCalled(), #handle))
#define GfDestroy(Type, address) GfObjectDestroy(address, &Type##Class, GfCalled())
#define GfContextOf(handle) ((handle)->object.context)
#define GfCheckSameContext(a, b)                                                                                       \
  GfCheckArgument(GfContextOf(a) == GfContextOf(b), "%s: %s and %s belong to different contexts", GfCalled(), #a, #b)
#define GF_RELEASED GF_SCOPED(GfRelease)

GfErrorCode GfStartOnThisRank(void);

// Turns an outcome that may differ between ranks into the first failing rank's class and message on all of them.
GfErrorCode GfAgree(GfContext context, GfErrorCode local);
GfErrorCode GfReduce(GfContext context, MPI_Op operation, int count, double values[]);
// Gives every rank the first one's bytes. Unlike processors round differently, and must not decide differently.
GfErrorCode GfShareFirst(GfContext context, size_t size, void *bytes);
// The same for a number from a transcendental function, whose last bit depends on the processor.
double GfFirstRanks(GfContext context, double value);
// Of this rank's machine, or of its control group if that is less; infinite if unknown. `root` goes before every path.
double GfFindMemoryLimit(const char *root);
// Refuses a job of `entries` values that needs `bytes` on all ranks together.
GfErrorCode GfCheckFits(GfContext context, double entries, double bytes);

// The options "-<prefix>gf_<name>"; a value stays as it is where the option is not set.
GfErrorCode GfOptionsGetReal(GfContext context, const char *name, double *value);
GfErrorCode GfOptionsGetChoice(GfContext context, const char *name, const char *const choices[], int *choice);
// For a PETSc solver. Give it by the solver's own setter, which alone passes it on to the objects inside.
typedef struct {
  char text[160];
} GfOptionsPrefix;
GfOptionsPrefix GfPrefixFor(GfContext context, const char *name);
// The index of `value` among `choices`, which end in NULL.
GfErrorCode GfFindChoice(const char *name, const char *value, const char *const choices[], int *choice);

// Releases any PETSc object.
void GfPetscRelease(void *address);
#define GF_PETSC_RELEASED GF_SCOPED(GfPetscRelease)

#endif
