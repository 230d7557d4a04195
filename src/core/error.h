// Raising and passing on errors, and releasing what a function holds on every way out of it.
#ifndef GF_CORE_ERROR_H
#define GF_CORE_ERROR_H

#include "core/host.h"
#include <geoflow/core.h>
#include <math.h>
#include <petscsys.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#define GF_MESSAGE_SIZE 1024
#define GF_PI 3.14159265358979323846
#define GF_LENGTH(array) ((int)(sizeof(array) / sizeof((array)[0])))
#define GfMin(a, b) ((a) < (b) ? (a) : (b))
#define GfMax(a, b) ((a) > (b) ? (a) : (b))

void GfRecordError(const char *format, ...) __attribute__((format(printf, 1, 2)));
const char *GfLastMessage(void);

// Records a message and yields the class. The arguments may include GfLastMessage().
#define GfError(class, ...) (GfRecordError(__VA_ARGS__), (class))

#define GfCall(...)                                                                                                    \
  do {                                                                                                                 \
    const GfErrorCode gf_code_ = (__VA_ARGS__);                                                                        \
    if (gf_code_) return gf_code_;                                                                                     \
  } while (0)

#define GfRequire(condition, class, ...)                                                                               \
  do {                                                                                                                 \
    if (!(condition)) return GfError(class, __VA_ARGS__);                                                              \
  } while (0)

#define GfCheckArgument(condition, ...) GfRequire(condition, GF_ERROR_ARGUMENT, __VA_ARGS__)
#define GfCheckPointer(pointer) GfCheckArgument(pointer, "%s: %s is NULL; pass a valid address", GfCalled(), #pointer)
#define GfCheckPositive(value)                                                                                         \
  GfCheckArgument((value) > 0 && isfinite(value), "%s: %s is %g; it must be positive", GfCalled(), #value,             \
                  (double)(value))
#define GfCheckTolerance(value)                                                                                        \
  GfCheckArgument((value) > 0 && (value) < 1, "%s: %s is %g; it must be between 0 and 1", GfCalled(), #value, value)
#define GfCheckIndex(index, count)                                                                                     \
  GfCheckArgument((index) >= 0 && (index) < (count), "%s: %s is %lld; it must be at least 0 and below %lld",           \
                  GfCalled(), #index, (long long)(index), (long long)(count))

// Every PETSc call runs under our error handler, which neither prints nor aborts; the host's is back afterwards.
void GfPetscEnter(void);
GfErrorCode GfPetscLeave(int petsc_code);
#define GfPetscTry(...) (GfPetscEnter(), GfPetscLeave((int)(__VA_ARGS__)))
#define GfPetsc(...) GfCall(GfPetscTry(__VA_ARGS__))
// The reverse, for a function that PETSc calls.
static inline PetscErrorCode GfToPetsc(GfErrorCode code)
{
  PetscCheck(!code, PETSC_COMM_SELF, PETSC_ERR_LIB, "%s", GfLastMessage());
  return 0;
}
#define GfMpi(...) GfRequire((__VA_ARGS__) == MPI_SUCCESS, GF_ERROR_EXTERNAL, "MPI failed in %s", GfCalled())

// Runs a callback, and turns a bare nonzero return into an error that names it. One of the host's runs in its state.
GfVisit GfCallbackEnter(bool is_hosts);
GfErrorCode GfCallbackLeave(GfVisit visit, const char *name, int returned);
#define GfCallbackOf(is_hosts, name, ...)                                                                              \
  __extension__({                                                                                                      \
    const GfVisit gf_visit_ = GfCallbackEnter(is_hosts);                                                               \
    GfCallbackLeave(gf_visit_, name, (__VA_ARGS__));                                                                   \
  })
#define GfCallback(name, ...) GfCallbackOf(true, name, __VA_ARGS__)

// A list of names for a message, such as the choices that exist.
typedef struct {
  char text[GF_MESSAGE_SIZE / 2];
  const char *wanted; // if this is set first, the nearest of the names added is kept
  char nearest[128];
  int distance;
} GfNameList;
void GfNameListAdd(GfNameList *list, const char *name);
// The error for a `wanted` name that is not in the list: "the <owner> has no <noun> ...".
GfErrorCode GfRefuseName(const char *owner, const char *noun, const GfNameList *known);
GfNameList GfPointText(int dimension, const double *coordinates);

// Zeroed memory; `address` is the address of the pointer.
GfErrorCode GfAllocateBytes(size_t count, size_t size, void *address);
// Grows an array of `count` items by one zeroed item.
GfErrorCode GfExtendBytes(size_t count, size_t size, void *address);
GfErrorCode GfCopyString(const char *text, char **copy);
void GfFree(void *address);
// Scrambles bits one to one, for checksums and for noise.
uint64_t GfMix(uint64_t bits);
static inline uint64_t GfBitsOf(double value)
{
  uint64_t bits;
  memcpy(&bits, &value, sizeof bits);
  return bits;
}
// A number in [-1, 1) that a key fixes.
static inline double GfNoise(uint64_t key)
{
  return (double)(GfMix(key) >> 11) * 0x1p-52 - 1;
}
#define GfAllocate(count, address) GfCall(GfAllocateBytes((size_t)(count), sizeof(**(address)), address))
#define GfExtend(count, address) GfCall(GfExtendBytes((size_t)(count), sizeof(**(address)), address))

// Declares an array of zeros that is freed with its block.
#define GF_NUMBERS(name, count)                                                                                        \
  GF_FREED double *name = NULL;                                                                                        \
  GfAllocate(count, &name)

// A local variable that is released when it goes out of scope.
#define GF_SCOPED(release) __attribute__((cleanup(release)))
#define GF_FREED GF_SCOPED(GfFree)

#endif
