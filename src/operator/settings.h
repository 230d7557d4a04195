// A leaf's coefficients and boundary conditions.
#ifndef GF_OPERATOR_SETTINGS_H
#define GF_OPERATOR_SETTINGS_H

#include "discretization/field.h"

enum {
  GF_VARIES = 1,    // may be a function or a field
  GF_INPUT = 2 | 1, // is replaced by a variable of the same name
  GF_REGIONAL = 4,  // may differ between regions
  GF_POSITIVE = 8,
  GF_NOT_NEGATIVE = 16,
  GF_BOUNDED = 32, // within [lower, upper]
  GF_MAY_BE_INFINITE = 64,
  GF_PROFILE = 128 | 1, // varies, but its function cannot ask for the state
};

typedef struct {
  const char *name;
  double initial;
  int flags;
  GfShape shape;
  double lower, upper;
  const char *const *choices; // ending in NULL; the value is then an index
} GfRule;

typedef struct {
  int64_t serial; // orders the settings of a leaf; 0 if never set
  double values[GF_MAX_COMPONENTS];
  GfPointFunction function;
  void *user;
  GfField field;
} GfDatum;

typedef struct {
  GfRule rule;
  int width;
  bool owns_choices;
  GfDatum datum;
  GfDatum *local; // by region for a coefficient, by boundary for a boundary quantity
  int local_count;
} GfSetting;

typedef struct {
  int coefficient_count, quantity_count;
  GfSetting *coefficients, *quantities;
  int64_t serial; // of the latest change
} GfSettings;

// The points at which a setting is wanted. `space` is set if they are the values of that scalar space, in its order.
typedef struct {
  PetscInt count;
  const double *coordinates;
  struct GfPoints_ points;
  const GfSpace *space;
} GfWhere;

GfErrorCode GfSettingsAdd(GfDiscretization discretization, GfRule rule, bool is_boundary, GfSettings *settings);
GfErrorCode GfSettingsCopy(const GfSettings *source, GfSettings *target);
void GfSettingsClear(GfSettings *settings);
int GfFindSetting(const GfSetting *list, int count, const char *name);

static inline bool GfIsConstant(const GfDatum *datum)
{
  return !datum->function && !datum->field;
}
// Whether a coefficient is everywhere as it was made, regions aside.
bool GfIsDefault(const GfSetting *coefficient);
bool GfIsZero(const GfDatum *datum);
bool GfIsZeroEverywhere(const GfSetting *coefficient);
void GfDatumAssign(const GfDatum *source, GfDatum *target);
const GfDatum *GfDatumIn(const GfSetting *coefficient, int region);
// Which of the quantities in the bit mask was set last on a boundary, or -1. A full mask takes in any number.
int GfLatestQuantity(const GfSettings *settings, int boundary, unsigned mask);

// A digest is a revision by content, which stays the same when a value is set again or put back. A function counts as
// new whenever it is set, as its user data may have changed. This one is of this rank's values of the fields.
uint64_t GfDigestFields(const GfSettings *settings, bool with_boundaries);
// Of the constants alone, in a form that files may store.
uint64_t GfDigestConstants(const GfSettings *settings);
// Whether a digest differs from another on any rank.
GfErrorCode GfDigestsDiffer(GfContext context, uint64_t a, uint64_t b, bool *differ);

GfErrorCode GfCheckValue(const GfRule *rule, double value);
GfErrorCode GfCheckValues(const GfRule *rule, int dimension, GfWhere where, int width, const double *values);

#endif
