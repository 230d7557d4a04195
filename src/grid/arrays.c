// Meshes from a caller's arrays.
#include "grid/mesh.h"

typedef struct {
  int64_t first, end; // those that this rank reads
  int nodes;
  const int64_t *lists, *tags;
} Elements;

typedef struct {
  int64_t point_count;
  const double *points;
  const int64_t *numbers; // or NULL for the indices
  Elements cells, faces;
} Arrays;

// An element of second order may have further nodes after its middles. Only a quadrilateral's is used.
static GfErrorCode FindFamily(int dimension, const char *argument, int nodes, GfElement *element)
{
  static const char *const counts[] = {"2 or 3", "3, 4, 6, 8 or 9", "4, 5, 6, 8, 10, 13, 14, 15, 18, 20 or 27"};
  static const int further[GF_FAMILY_COUNT] = {
      [GF_QUADRILATERAL] = 1, [GF_PYRAMID] = 1, [GF_PRISM] = 3, [GF_HEXAHEDRON] = 7};
  for (int family = 0; family < GF_FAMILY_COUNT; family++) {
    const GfTopology *topology = &GfTopologies[family];
    const int with_middles = topology->corners + topology->edge_count;
    if (topology->dimension != dimension) continue;
    if (nodes != topology->corners && nodes != with_middles && nodes != with_middles + further[family]) continue;
    *element = (GfElement){family, nodes >= with_middles, family == GF_QUADRILATERAL && nodes > with_middles};
    return GF_SUCCESS;
  }
  return GfError(GF_ERROR_ARGUMENT, "%s is %d; it must be %s", argument, nodes, counts[dimension - 1]);
}

static GfErrorCode ReadElement(const Arrays *arrays, int dimension, const int64_t *list, GfElement *element)
{
  const GfTopology *topology = &GfTopologies[element->family];
  const int count = topology->corners + element->has_middles * topology->edge_count + element->has_centre;
  for (int i = 0; i < count; i++) {
    GfCheckArgument(list[i] >= 0 && list[i] < arrays->point_count,
                    "a cell or a boundary has the point %lld; there are %lld", (long long)list[i],
                    (long long)arrays->point_count);
    memcpy(element->points[i], arrays->points + list[i] * dimension, sizeof(double) * dimension);
    if (i >= topology->corners) continue;
    const int64_t number = arrays->numbers ? arrays->numbers[list[i]] : list[i];
    GfCheckArgument(number >= 0 && number < PETSC_MAX_INT,
                    "a point has the number %lld; count them from 0 to below %lld", (long long)number,
                    (long long)PETSC_MAX_INT);
    element->ids[i] = (PetscInt)number;
  }
  return GF_SUCCESS;
}

static GfErrorCode AddElements(const Arrays *arrays, const Elements *elements, int dimension, const char *argument,
                               GfDraft *draft)
{
  GfElement element;
  if (elements->first >= elements->end) return GF_SUCCESS;
  GfCall(FindFamily(dimension, argument, elements->nodes, &element));
  for (int64_t e = elements->first; e < elements->end; e++) {
    int group;
    GfCall(ReadElement(arrays, draft->dimension, elements->lists + e * elements->nodes, &element));
    if (elements->tags) GfCall(GfDraftFindGroup(draft, dimension, elements->tags[e], NULL, &group));
    GfCall(GfDraftAddElement(draft, &element, elements->tags != NULL, &group));
  }
  return GF_SUCCESS;
}

static GfErrorCode Draft(const Arrays *arrays, GfDraft *draft)
{
  const Elements *cells = &arrays->cells, *faces = &arrays->faces;
  GfCheckArgument((cells->end <= 0 || (cells->lists && arrays->points)) &&
                      (faces->end <= 0 || (faces->lists && faces->tags && arrays->points)),
                  "an array of the mesh is NULL; pass its points, its cells, and the tags of its boundaries");
  GfCall(AddElements(arrays, cells, draft->dimension, "nodes_per_cell", draft));
  return AddElements(arrays, faces, draft->dimension - 1, "nodes_per_face", draft);
}

static Elements ShareOf(GfContext context, int64_t count, int nodes, const int64_t *lists, const int64_t *tags)
{
  return (Elements){count * context->rank / context->size, count * (context->rank + 1) / context->size, nodes, lists,
                    tags};
}

GfErrorCode GfGridCreateTriangles(GfContext context, int64_t point_count, const double points[], int64_t cell_count,
                                  int nodes_per_cell, const int64_t cells[], const int64_t cell_tags[],
                                  int64_t edge_count, const int64_t edges[], const int64_t edge_tags[], GfGrid *grid)
{
  GF_ENTRY;
  GfCheckHandle(GfContext, context);
  GfCheckIndex(point_count, INT_MAX / 2);
  GfCheckPointer(grid);
  GfCall(GfCheckMeshSize(context, 2, (double)cell_count));
  GF_DRAFT draft = GfDraftOf(2);
  const Arrays arrays = {point_count, points, NULL, ShareOf(context, cell_count, nodes_per_cell, cells, cell_tags),
                         ShareOf(context, edge_count, 2, edges, edge_tags)};
  return GfGridCreateFromDraft(context, Draft(&arrays, &draft), &draft, grid);
}

// Numbers that ranks share must mean one point, which the mesh would otherwise take for a period.
static GfErrorCode CheckNumbers(GfGrid grid)
{
  GfCheckArgument(!grid->mesh->is_periodic,
                  "points of one number lie at different places; give every copy the same coordinates");
  return GF_SUCCESS;
}

GfErrorCode GfGridCreateMesh(GfContext context, int dimension, int64_t point_count, const double points[],
                             const int64_t point_numbers[], int64_t cell_count, int nodes_per_cell,
                             const int64_t cells[], const int64_t cell_tags[], int64_t face_count, int nodes_per_face,
                             const int64_t faces[], const int64_t face_tags[], GfGrid *grid)
{
  GF_ENTRY;
  enum { CELLS, GIVERS, UNNUMBERED, SUM_COUNT };
  GfCheckHandle(GfContext, context);
  GfCheckArgument(dimension == 2 || dimension == 3, "the dimension is %d; it must be 2 or 3", dimension);
  GfCheckPointer(grid);
  GF_DRAFT draft = GfDraftOf(dimension);
  GF_RELEASED GfGrid created = NULL;
  const Arrays arrays = {point_count,
                         points,
                         point_numbers,
                         {0, cell_count, nodes_per_cell, cells, cell_tags},
                         {0, face_count, nodes_per_face, faces, face_tags}};
  const bool gives = cell_count > 0 || face_count > 0;
  double sums[SUM_COUNT] = {(double)cell_count, gives, gives && !point_numbers}, largest = 0;
  for (int64_t n = 0; n < point_count && point_numbers; n++) largest = fmax(largest, (double)point_numbers[n]);
  GfCall(GfReduce(context, MPI_SUM, SUM_COUNT, sums));
  GfCall(GfReduce(context, MPI_MAX, 1, &largest));
  GfCheckArgument(sums[GIVERS] < 2 || sums[UNNUMBERED] == 0,
                  "GfGridCreateMesh: several ranks give a part, so each must pass point_numbers");
  GfCall(GfCheckMeshSize(context, dimension, sums[CELLS]));
  GfCall(GfCheckFits(context, largest, largest * 2 * sizeof(PetscSFNode))); // for PETSc's directory of the numbers
  GfCall(GfGridCreateFromDraft(context, Draft(&arrays, &draft), &draft, &created));
  GfCall(CheckNumbers(created));
  *grid = GfRetain(created);
  return GF_SUCCESS;
}
