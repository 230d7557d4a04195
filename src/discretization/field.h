// A field stores its variables one after another on each rank. Each variable is a part that is itself a field.
#ifndef GF_DISCRETIZATION_FIELD_H
#define GF_DISCRETIZATION_FIELD_H

#include "discretization/cargo.h"

struct GfField_ {
  GfObject object;
  int count;
  GfField variables; // an array of parts; a part lists itself
  char *name;        // of the first variable
  GfSpace *space;    // of the first variable
  PetscInt offset, size;
  const double *data; // GfFieldWrite() gives it for writing
  double time;        // see GfTime()
  Vec vec;            // made on request, on the same storage
  bool is_reaction;   // its values are amounts on nodes
  bool is_exposed;    // the caller has a Vec on it, through which it may change unseen
  struct GfMarkers_ holds[GF_MOST_CARGO];

  // Of a variable, on this rank.
  int64_t revision, summed_revision; // the number of writes; and one more than that at the latest checksum
  uint64_t checksum;
};

// What a point function may ask about its batch.
struct GfPoints_ {
  GfObject object;
  double time;
  PetscInt first; // of the batch, among all points
  GfErrorCode (*find)(const void *source, const char *name, const double **values);
  const void *source;
  // The values that `find` has for each point. Without it, all are scalars.
  GfErrorCode (*measure)(const void *source, const char *name, int *width, bool *is_gradient);
};

extern const GfClass GfFieldClass;

static inline GfField GfFieldRoot(GfField field)
{
  return field->object.owner ? (GfField)field->object.owner : field;
}
#define GfTime(field) (GfFieldRoot(field)->time)

GfErrorCode GfFieldCreateOnSpaces(int count, const char *const names[], GfSpace *const spaces[], GfField *field);
// Makes `*field` a zero field shaped like `model`, unless it exists already.
GfErrorCode GfFieldEnsureLike(GfField model, GfField *field);
GfErrorCode GfFieldCheckVariable(GfField field, const char *function, const char *argument);
#define GfCheckLocalVariable(field) GfCall(GfFieldCheckVariable(field, GfCalled(), #field))
// For collective calls. Some ranks may have written to the field alone, so here all forget the norms of its Vecs.
void GfFieldForgetNorms(GfField field);
#define GfCheckField(field)                                                                                            \
  do {                                                                                                                 \
    GfCheckHandle(GfField, field);                                                                                     \
    GfFieldForgetNorms(field);                                                                                         \
  } while (0)
#define GfCheckVariable(field)                                                                                         \
  do {                                                                                                                 \
    GfCheckLocalVariable(field);                                                                                       \
    GfFieldForgetNorms(field);                                                                                         \
  } while (0)
// The variable of that name, or NULL.
GfField GfFieldFind(GfField field, const char *name);
// How long a part of `scope` stands before `name` in the name `full`; -1 if `full` is not that name in any such part.
int GfScopeDepth(const char *scope, const char *name, const char *full);
// The variable that a name means within a scope, which may be NULL: that of the innermost scope that has one.
GfField GfFieldFindInScope(GfField field, const char *scope, const char *name);
bool GfFieldIsLike(GfField a, GfField b);

// The values, for writing; PETSc forgets the norms that it has cached for them.
double *GfFieldWrite(GfField field);
// How often any of its variables has been written on this rank.
int64_t GfFieldWrites(GfField field);
// Of a variable's values on this rank. It is summed again only after a write.
uint64_t GfFieldChecksum(GfField variable);
GfErrorCode GfFieldVec(GfField field, Vec *vec);
void GfFieldZero(GfField field);
void GfFieldCopy(GfField source, GfField target);
// y = a x + b y; b = 0 ignores what y held.
void GfFieldAxpby(double a, GfField x, double b, GfField y);
// The weighted sum of up to three fields. Those after the first are read only if they have a weight.
void GfFieldBlend(int count, const double weights[], const GfField fields[], GfField sum);
// Minus the least of this rank's values, and the greatest; both infinite if one is not a number.
void GfArrayExtremes(PetscInt size, const double *values, double extremes[2]);
// The plain sum of products, without weights.
GfErrorCode GfFieldDot(GfField a, GfField b, double *product);
// The largest magnitude of each variable; infinite where one is not a number.
GfErrorCode GfFieldMaxima(GfField field, double maxima[]);
GfErrorCode GfFieldCheckFinite(GfField field);
// The root mean square of each variable.
GfErrorCode GfFieldMeans(GfField field, double means[]);

// holds.c
// Puts a cargo in the place of the state's one of that name, or in a new place.
GfErrorCode GfFieldStow(GfField state, void *cargo);
// The place of the cargo that a name means within a scope, which may be NULL; or NULL.
struct GfMarkers_ *GfFieldFindHold(GfField state, const char *scope, const char *name);
// Gives `target` the cargo of `source`, if that has any.
void GfFieldShareCargo(GfField source, GfField target);
void GfFieldDropCargo(GfField state);
bool GfHaveSameCargo(GfField a, GfField b);

GfErrorCode GfSpaceProbe(const GfSpace *space, const double *data, PetscInt count, const double *coordinates,
                         double *values);
// How often callers have asked for a time, on this rank. If that does not grow during an evaluation, it is autonomous.
extern uint64_t GfTimeRequests;
// Calls a point function on this rank; `points` needs only the members after `object`.
GfErrorCode GfCallPointFunction(const char *name, GfPointFunction function, void *user, struct GfPoints_ points,
                                PetscInt count, const double *coordinates, double *values);

#endif
