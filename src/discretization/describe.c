// What discretizations and fields say of themselves.
#include "discretization/field.h"

const char *GfShapeName(GfShape shape)
{
  static const char *const names[] = {
      [GF_SCALAR] = "a scalar", [GF_VECTOR] = "a vector", [GF_TENSOR] = "a tensor",
      [GF_CURL] = "a curl",     [GF_NUMBER] = "a number", [GF_INTERFACES] = "a list by interface"};
  return names[shape];
}

GfErrorCode GfDiscretizationDescribe(GfDiscretization discretization, const char **text)
{
  GF_ENTRY;
  GF_TEXT lines = {0};
  GfSpace *scalars;
  GfCheckHandle(GfDiscretization, discretization);
  GfCheckPointer(text);
  GfCall(GfDiscretizationGetSpace(discretization, GF_SCALAR, &scalars));
  GfTextAdd(&lines, "%s discretization%s, with %lld values to a scalar (%lld on this rank), on a ",
            discretization->methods->name, discretization->is_automatic ? " of automatic resolution" : "",
            (long long)scalars->total, (long long)scalars->size);
  GfGridAddDescription(discretization->grid, &lines);
  return GfTextLend(&lines, discretization, text);
}

GfErrorCode GfFieldDescribe(GfField field, const char **text)
{
  GF_ENTRY;
  GF_TEXT lines = {0};
  GfCheckHandle(GfField, field);
  GfCheckPointer(text);
  GfTextAdd(&lines, "field at t = %.15g\n", GfTime(field));
  for (GfField variable = field->variables; variable < field->variables + field->count; variable++) {
    const GfSpace *space = variable->space;
    GfTextAdd(&lines, "  variable %s: %s of %lld values", variable->name, GfShapeName(space->shape),
              (long long)space->total);
    for (int c = 0; c < space->components && space->components > 1; c++)
      GfTextAdd(&lines, "%s %s", c ? "" : ", with the components", space->component_names[c]);
    GfTextAdd(&lines, ", on a %s %s grid\n", space->discretization->methods->name,
              GfGridKindName(space->discretization->grid));
  }
  return GfTextLend(&lines, field, text);
}
