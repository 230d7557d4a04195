// Keeping and checking settings.
#include "operator/settings.h"

GfErrorCode GfSettingsAdd(GfDiscretization discretization, GfRule rule, bool is_boundary, GfSettings *settings)
{
  GfSetting **list = is_boundary ? &settings->quantities : &settings->coefficients;
  int *count = is_boundary ? &settings->quantity_count : &settings->coefficient_count;
  GfExtend(*count, list);
  GfSetting *setting = &(*list)[(*count)++];
  *setting = (GfSetting){.rule = rule, .width = 1};
  setting->rule.name = NULL;
  GfCall(GfCopyString(rule.name, (char **)&setting->rule.name));
  if (rule.shape != GF_SCALAR) {
    GfSpace *space;
    GfCall(GfDiscretizationGetSpace(discretization, rule.shape, &space));
    setting->width = space->components;
  }
  for (int c = 0; c < setting->width; c++) setting->datum.values[c] = rule.initial;
  if (!is_boundary && !(rule.flags & GF_REGIONAL)) return GF_SUCCESS;
  const int local_count = (is_boundary ? discretization->grid->boundaries : discretization->grid->regions).count;
  GfAllocate(local_count, &setting->local);
  setting->local_count = local_count;
  return GF_SUCCESS;
}

static void ClearList(GfSetting *list, int count)
{
  for (int s = 0; s < count; s++) {
    GfFree(&list[s].rule.name);
    for (int c = 0; list[s].owns_choices && list[s].rule.choices[c]; c++) free((char *)list[s].rule.choices[c]);
    if (list[s].owns_choices) GfFree(&list[s].rule.choices);
    GfRelease(&list[s].datum.field);
    for (int n = 0; n < list[s].local_count; n++) GfRelease(&list[s].local[n].field);
    free(list[s].local);
  }
  free(list);
}

void GfSettingsClear(GfSettings *settings)
{
  ClearList(settings->coefficients, settings->coefficient_count);
  ClearList(settings->quantities, settings->quantity_count);
}

bool GfIsZeroEverywhere(const GfSetting *coefficient)
{
  for (int r = -1; r < coefficient->local_count; r++)
    if (!GfIsZero(GfDatumIn(coefficient, r))) return false;
  return true;
}

void GfDatumAssign(const GfDatum *source, GfDatum *target)
{
  GfReplace(&target->field, source->field);
  *target = *source;
}

static void CopyList(const GfSetting *source, int count, GfSetting *target)
{
  for (int s = 0; s < count; s++) {
    GfDatumAssign(&source[s].datum, &target[s].datum);
    for (int n = 0; n < source[s].local_count; n++) GfDatumAssign(&source[s].local[n], &target[s].local[n]);
  }
}

GfErrorCode GfSettingsCopy(const GfSettings *source, GfSettings *target)
{
  GfRequire(source->coefficient_count == target->coefficient_count && source->quantity_count == target->quantity_count,
            GF_ERROR_CALLBACK, "a rebuilt operator has %d coefficients, and the original %d; add the same ones",
            target->coefficient_count, source->coefficient_count);
  CopyList(source->coefficients, source->coefficient_count, target->coefficients);
  CopyList(source->quantities, source->quantity_count, target->quantities);
  target->serial = source->serial;
  return GF_SUCCESS;
}

int GfFindSetting(const GfSetting *list, int count, const char *name)
{
  for (int s = 0; s < count; s++)
    if (!strcmp(list[s].rule.name, name)) return s;
  return -1;
}

bool GfIsZero(const GfDatum *datum)
{
  for (int c = 0; c < GF_MAX_COMPONENTS; c++)
    if (datum->values[c] != 0) return false;
  return GfIsConstant(datum);
}

bool GfIsDefault(const GfSetting *coefficient)
{
  for (int c = 0; c < coefficient->width; c++)
    if (coefficient->datum.values[c] != coefficient->rule.initial) return false;
  return GfIsConstant(&coefficient->datum);
}

const GfDatum *GfDatumIn(const GfSetting *coefficient, int region)
{
  const bool is_local =
      region >= 0 && region < coefficient->local_count && coefficient->local[region].serial > coefficient->datum.serial;
  return is_local ? &coefficient->local[region] : &coefficient->datum;
}

int GfLatestQuantity(const GfSettings *settings, int boundary, unsigned mask)
{
  int latest = -1;
  int64_t serial = 0;
  for (int q = 0; q < settings->quantity_count; q++) {
    const bool counts = mask == ~0U || (q < CHAR_BIT * (int)sizeof mask && mask >> q & 1);
    if (!counts || settings->quantities[q].local[boundary].serial <= serial) continue;
    serial = settings->quantities[q].local[boundary].serial;
    latest = q;
  }
  return latest;
}

// What the rule asks that the value is not, or NULL.
static const char *Complaint(const GfRule *rule, double value)
{
  if (rule->flags & GF_POSITIVE && !(value > 0)) return "positive";
  if (rule->flags & GF_NOT_NEGATIVE && !(value >= 0)) return "zero or positive";
  if (isnan(value) || (isinf(value) && !(rule->flags & GF_MAY_BE_INFINITE))) return "finite";
  return rule->flags & GF_BOUNDED && (value < rule->lower || value > rule->upper) ? "between" : NULL;
}

static GfErrorCode Refuse(const GfRule *rule, double value, const char *place)
{
  const char *complaint = Complaint(rule, value);
  GfCheckArgument(strcmp(complaint, "between"), "%s is %g%s; it must be between %g and %g", rule->name, value, place,
                  rule->lower, rule->upper);
  return GfError(GF_ERROR_ARGUMENT, "%s is %g%s; it must be %s", rule->name, value, place, complaint);
}

GfErrorCode GfCheckValue(const GfRule *rule, double value)
{
  return Complaint(rule, value) ? Refuse(rule, value, "") : GF_SUCCESS;
}

GfErrorCode GfCheckValues(const GfRule *rule, int dimension, GfWhere where, int width, const double *values)
{
  const double least = rule->flags & GF_BOUNDED                        ? INFINITY
                       : rule->flags & (GF_POSITIVE | GF_NOT_NEGATIVE) ? 0
                                                                       : -INFINITY;
  for (size_t n = 0; n < (size_t)where.count * width; n++) {
    if ((values[n] > least && values[n] < INFINITY) || !Complaint(rule, values[n])) continue;
    char place[GF_MESSAGE_SIZE] = "";
    if (where.coordinates)
      (void)snprintf(place, sizeof place, " at %s",
                     GfPointText(dimension, where.coordinates + n / width * dimension).text);
    return Refuse(rule, values[n], place);
  }
  return GF_SUCCESS;
}
