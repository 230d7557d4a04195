// Which condition holds on each face, and which value of a coefficient in each cell: the one that was set last.
#include "element/element.h"

void GfElementsForget(GfElements *elements)
{
  for (int v = 0; v < elements->variable_count; v++) {
    GfUnknown *unknown = &elements->unknowns[v];
    for (int b = 0; b <= elements->boundary_count && unknown->faces; b++) GfListClear(&unknown->faces[b]);
    void *arrays[] = {unknown->quantities, unknown->faces, unknown->touches, unknown->fixings, unknown->fixing_of};
    for (int n = 0; n < GF_LENGTH(arrays); n++) free(arrays[n]);
  }
  for (int c = 0; c < elements->coefficient_count; c++) free(elements->regions[c]);
  GfFree(&elements->unknowns);
  GfFree(&elements->regions);
  elements->variable_count = elements->coefficient_count = 0;
  elements->serial = elements->measured_serial = 0;
}

GfCondition GfConditionOn(const GfElements *elements, const GfUnknown *unknown, int boundary)
{
  const int quantity = unknown->quantities[boundary];
  return quantity < 0 ? (GfCondition){.variable = -1} : elements->conditions[quantity];
}

const GfDatum *GfQuantityOn(GfOperator leaf, const GfUnknown *unknown, int boundary)
{
  static const GfDatum zero = {0};
  const int quantity = unknown->quantities[boundary];
  return quantity < 0 || boundary == leaf->elements->boundary_count
             ? &zero
             : &leaf->settings.quantities[quantity].local[boundary];
}

static int CompareBySide(const void *first, const void *second)
{
  const int a = *(const int *)first, b = *(const int *)second;
  return GfSideOf(a) != GfSideOf(b) ? GfSideOf(a) - GfSideOf(b) : (a > b) - (a < b);
}

void GfSortBySide(GfList *faces)
{
  if (faces->count) qsort(faces->items, faces->count, sizeof(int), CompareBySide);
}

static void ChooseQuantities(GfOperator leaf, int variable, GfUnknown *unknown)
{
  const GfElements *elements = leaf->elements;
  const int fallback = elements->default_quantity;
  for (int b = 0; b < elements->boundary_count; b++) {
    unknown->quantities[b] = -1;
    for (int q = 0; q < elements->condition_count; q++)
      if (elements->conditions[q].variable == variable &&
          leaf->settings.quantities[q].local[b].serial > GfQuantityOn(leaf, unknown, b)->serial)
        unknown->quantities[b] = q;
  }
  unknown->quantities[elements->boundary_count] =
      fallback >= 0 && elements->conditions[fallback].variable == variable ? fallback : -1;
}

// `is_given` is set for the faces that have a condition.
static GfErrorCode ListFaces(GfOperator leaf, GfUnknown *unknown, bool *is_given)
{
  const GfMesh *mesh = leaf->elements->mesh;
  const int rest = mesh->boundary_count, face_count = GF_MOST_CORNERS * mesh->cell_count;
  GF_FREED int *holders = NULL;
  GfAllocate(face_count, &holders);
  for (int face = 0; face < face_count; face++) holders[face] = rest;
  for (int b = 0; b < rest; b++)
    for (int n = 0; n < mesh->boundaries[b].count; n++) {
      const int face = mesh->boundaries[b].items[n];
      if (GfQuantityOn(leaf, unknown, b)->serial <= GfQuantityOn(leaf, unknown, holders[face])->serial) continue;
      holders[face] = b;
      is_given[face] = true;
      if (mesh->neighbors[face] >= 0) holders[mesh->neighbors[face]] = b;
    }
  for (int b = 0; b < rest; b++)
    for (int n = 0; n < mesh->boundaries[b].count; n++) {
      const int both[] = {mesh->boundaries[b].items[n], mesh->neighbors[mesh->boundaries[b].items[n]]};
      const bool has_both = both[1] >= 0 && GfHolds(GfConditionOn(leaf->elements, unknown, b).constraint);
      if (holders[both[0]] == b) GfCall(GfListAppend(&unknown->faces[b], 1 + has_both, both));
    }
  for (int face = 0; face < face_count; face++)
    if (mesh->neighbors[face] == GF_OUTSIDE && holders[face] == rest)
      GfCall(GfListAppend(&unknown->faces[rest], 1, &face));
  for (int b = 0; b <= rest; b++) GfSortBySide(&unknown->faces[b]);
  return GF_SUCCESS;
}

static GfErrorCode CheckPeriods(GfOperator leaf, const bool *is_given)
{
  const GfMesh *mesh = leaf->elements->mesh;
  for (int n = 0; n < mesh->paired.count && !leaf->elements->ignores_periods; n++) {
    GfPoint centre;
    if (is_given[mesh->paired.items[n]]) continue;
    GfFaceCentre(mesh, mesh->paired.items[n], centre);
    return GfError(
        GF_ERROR_MODEL,
        "the mesh's file makes the side at %s periodic, and the %s operator has no condition there; join the "
        "sides with GfGridCreatePeriodic, or give them a condition",
        GfPointText(mesh->simplex->dimension, centre).text, leaf->name);
  }
  return GF_SUCCESS;
}

static GfErrorCode ListRegions(const GfMesh *mesh, const GfSetting *setting, int **regions)
{
  for (int r = 0; r < setting->local_count; r++) {
    if (GfDatumIn(setting, r) == &setting->datum) continue;
    if (!*regions) {
      GfAllocate(mesh->cell_count, regions);
      memset(*regions, -1, sizeof(int) * mesh->cell_count);
    }
    for (int n = 0; n < mesh->regions[r].count; n++) {
      int *region = *regions + mesh->regions[r].items[n];
      if (setting->local[r].serial > GfDatumIn(setting, *region)->serial) *region = r;
    }
  }
  return GF_SUCCESS;
}

static GfErrorCode CheckDefinition(GfOperator leaf)
{
  const GfElements *elements = leaf->elements;
  GfRequire(elements->cell.residual, GF_ERROR_UNSUPPORTED,
            "the %s operator has no term in its cells; see GfOperatorSetCellTerm", leaf->name);
  GfRequire(!leaf->methods.explicit_part, GF_ERROR_UNSUPPORTED,
            "the %s operator has terms, so it cannot have an explicit part too", leaf->name);
  for (int v = 0; v < leaf->variable_count; v++)
    GfCheckArgument(
        GfIsOnMesh(leaf->variables[v].space, elements->mesh),
        "\"%s\" is not on the nodes of the %s operator's mesh; give it an operator of its own, and join the two",
        leaf->variables[v].name, leaf->name);
  for (int q = 0; q < leaf->settings.quantity_count; q++)
    GfCheckArgument(q < elements->condition_count && elements->conditions[q].variable >= 0,
                    "the boundary quantity \"%s\" of the %s operator would do nothing; give it a term or a constraint",
                    leaf->settings.quantities[q].rule.name, leaf->name);
  return GF_SUCCESS;
}

GfErrorCode GfElementsPrepare(GfOperator leaf)
{
  GfElements *elements = leaf->elements;
  GF_FREED bool *is_given = NULL;
  if (elements->serial == leaf->settings.serial + 1 && elements->variable_count == leaf->variable_count)
    return GF_SUCCESS;
  GfElementsForget(elements);
  GfCall(CheckDefinition(leaf));
  GfAllocate(leaf->variable_count, &elements->unknowns);
  GfAllocate(leaf->settings.coefficient_count, &elements->regions);
  GfAllocate((size_t)GF_MOST_CORNERS * elements->mesh->cell_count, &is_given);
  elements->variable_count = leaf->variable_count;
  elements->coefficient_count = leaf->settings.coefficient_count;
  elements->boundary_count = elements->mesh->boundary_count;
  for (int v = 0; v < leaf->variable_count; v++)
    elements->degree = GfMax(elements->degree, GfLagrangeOf(leaf->variables[v].space)->degree);
  for (int v = 0; v < leaf->variable_count; v++) {
    GfUnknown *unknown = &elements->unknowns[v];
    unknown->space = leaf->variables[v].space;
    unknown->nodes = GfLagrangeOf(unknown->space)->nodes;
    GfAllocate(elements->boundary_count + 1, &unknown->quantities);
    GfAllocate(elements->boundary_count + 1, &unknown->faces);
    ChooseQuantities(leaf, v, unknown);
    GfCall(ListFaces(leaf, unknown, is_given));
    GfCall(GfFindFixings(leaf, &(GfMotion){0}, unknown));
  }
  GfCall(GfAgree(GfContextOf(leaf), CheckPeriods(leaf, is_given)));
  for (int c = 0; c < elements->coefficient_count; c++)
    GfCall(ListRegions(elements->mesh, &leaf->settings.coefficients[c], &elements->regions[c]));
  elements->serial = leaf->settings.serial + 1;
  return GF_SUCCESS;
}
