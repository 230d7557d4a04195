// Joining the sides of a mesh that repeats. Faces are paired by their geometry, for which every rank sees the surface.
#include "grid/mesh.h"

// Paired faces may miss each other by this share of their shortest edge.
static const double MISS = 1e-4;

typedef struct {
  double key; // along a slanted line, for searching
  GfPoint centre, corners[3];
  PetscInt ids[3];
  double tolerance;
} Face;

static double KeyOf(const double point[3])
{
  return GfDot(point, (GfPoint){0.7, 0.5284, 0.3989});
}

static int CompareFaces(const void *first, const void *second)
{
  const Face *a = first, *b = second;
  return (a->key > b->key) - (a->key < b->key);
}

static Face Describe(const GfMesh *mesh, int face)
{
  const int dimension = mesh->simplex->dimension, *side = mesh->simplex->sides[GfSideOf(face)];
  GfPoint points[GF_MOST_NODES];
  Face described = {.tolerance = INFINITY};
  GfCellPoints(mesh, GfCellOf(face), points);
  GfFaceCentre(mesh, face, described.centre);
  for (int i = 0; i < dimension; i++) {
    described.ids[i] = mesh->nodes->naturals[GfNodesOfCell(mesh->nodes, GfCellOf(face))[side[i]]];
    described.tolerance =
        fmin(described.tolerance, MISS * GfDistance(points[side[i]], points[side[(i + 1) % dimension]]));
    memcpy(described.corners[i], points[side[i]], sizeof(GfPoint));
  }
  described.key = KeyOf(described.centre);
  return described;
}

static GfErrorCode GatherSurface(const GfMesh *mesh, GfRecords *surface)
{
  for (int face = 0; face < GF_MOST_CORNERS * mesh->cell_count; face++) {
    if (mesh->neighbors[face] != GF_OUTSIDE || !mesh->is_own[GfCellOf(face)]) continue;
    const Face described = Describe(mesh, face);
    GfCall(GfRecordsAppend(surface, &described));
  }
  GfCall(GfRecordsGather(mesh->context, surface));
  GfRecordsSort(surface, CompareFaces);
  return GF_SUCCESS;
}

static void Apply(const GfLink *link, const double point[3], GfPoint image)
{
  for (int a = 0; a < 3; a++) image[a] = GfDot(link->rows[a], point) + link->rows[a][3];
}

static GfLink Reverse(GfLink link)
{
  double matrix[3][3], inverse[3][3];
  const GfPoint shift = {link.rows[0][3], link.rows[1][3], link.rows[2][3]};
  for (int a = 0; a < 3; a++) memcpy(matrix[a], link.rows[a], sizeof *matrix);
  GfInvert(matrix, inverse);
  for (int a = 0; a < 3; a++) {
    memcpy(link.rows[a], inverse[a], sizeof *inverse);
    link.rows[a][3] = -GfDot(inverse[a], shift);
  }
  return link;
}

// The face that a link takes `face` to, or NULL.
static const Face *FindImage(const GfRecords *surface, const GfLink *link, const Face *face)
{
  const Face *faces = surface->items;
  GfPoint centre;
  Apply(link, face->centre, centre);
  const double key = KeyOf(centre);
  for (int f = GfRecordsSearch(surface, &(Face){key - face->tolerance}, CompareFaces);
       f < surface->count && faces[f].key <= key + face->tolerance; f++)
    if (GfDistance(faces[f].centre, centre) <= face->tolerance) return &faces[f];
  return NULL;
}

GfErrorCode GfMeshFindPaired(GfMesh *mesh)
{
  GF_RECORDS(surface, Face);
  if (!mesh->links.count) return GF_SUCCESS;
  GfCall(GatherSurface(mesh, &surface));
  for (int face = 0; face < GF_MOST_CORNERS * mesh->cell_count; face++) {
    if (mesh->neighbors[face] != GF_OUTSIDE) continue;
    const Face described = Describe(mesh, face);
    bool is_paired = false;
    for (int l = 0; l < mesh->links.count; l++) {
      const GfLink *link = (const GfLink *)mesh->links.items + l, reverse = Reverse(*link);
      is_paired |= FindImage(&surface, link, &described) || FindImage(&surface, &reverse, &described);
    }
    if (is_paired) GfCall(GfListAppend(&mesh->paired, 1, &face));
  }
  return GF_SUCCESS;
}

static int CompareIds(const void *first, const void *second)
{
  const PetscInt *a = first, *b = second;
  return (*a > *b) - (*a < *b);
}

// The corners of the surface, sorted, and the sets of them that have been joined.
typedef struct {
  GfRecords ids;
  int *parents;
} Corners;

static void ClearCorners(Corners *corners)
{
  GfRecordsClear(&corners->ids);
  free(corners->parents);
}

static int FindCorner(const Corners *corners, PetscInt id)
{
  return GfRecordsSearch(&corners->ids, &id, CompareIds);
}

static GfErrorCode ListCorners(const GfRecords *surface, int dimension, Corners *corners)
{
  for (int f = 0; f < surface->count; f++)
    for (int i = 0; i < dimension; i++)
      GfCall(GfRecordsAppend(&corners->ids, &((const Face *)surface->items)[f].ids[i]));
  GfRecordsSort(&corners->ids, CompareIds);
  GfAllocate(corners->ids.count, &corners->parents);
  for (int n = 0; n < corners->ids.count; n++) corners->parents[n] = n;
  return GF_SUCCESS;
}

static bool JoinFaces(int dimension, const GfLink *link, const Face *face, const Face *image, Corners *corners)
{
  int joined = 0;
  for (int i = 0; i < dimension; i++) {
    GfPoint corner;
    Apply(link, face->corners[i], corner);
    for (int j = 0; j < dimension; j++) {
      if (GfDistance(corner, image->corners[j]) > face->tolerance) continue;
      GfUnite(corners->parents, FindCorner(corners, face->ids[i]), FindCorner(corners, image->ids[j]));
      joined++;
    }
  }
  return joined == dimension;
}

// A face whose image touches the mesh must have a partner there, or the join would be a wall in places.
static GfErrorCode JoinAlong(GfMesh *mesh, const GfRecords *surface, GfLink link, Corners *corners)
{
  const int dimension = mesh->simplex->dimension;
  const GfNameList shift = GfPointText(dimension, (GfPoint){link.rows[0][3], link.rows[1][3], link.rows[2][3]});
  int pairs = 0;
  for (int f = 0; f < surface->count; f++) {
    const Face *face = (const Face *)surface->items + f, *image = FindImage(surface, &link, face);
    GfLocation location;
    GfPoint centre;
    if (image && JoinFaces(dimension, &link, face, image, corners)) {
      pairs++;
      continue;
    }
    Apply(&link, face->centre, centre);
    GfCall(GfMeshLocate(mesh, centre, NULL, 0, &location));
    GfCheckArgument(location.cell < 0, "the mesh is not periodic by %s: the face at %s has no partner of its shape",
                    shift.text, GfPointText(dimension, face->centre).text);
  }
  GfCheckArgument(pairs, "the mesh is not periodic by %s: no two faces lie that far apart", shift.text);
  return GF_SUCCESS;
}

static GfErrorCode ListLinks(const GfMesh *mesh, int64_t count, const double periods[], GfRecords *links)
{
  static const double TURN = 1e-9;
  const int dimension = mesh->simplex->dimension;
  GfCheckArgument(count || mesh->links.count, "the mesh has no $Periodic section to go by; pass its periods");
  for (int64_t p = 0; p < count; p++) {
    GfLink link = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    double length = 0;
    for (int a = 0; a < dimension; a++) length += fabs(link.rows[a][3] = periods[p * dimension + a]);
    GfCheckArgument(length > 0 && isfinite(length), "period %lld is zero or not finite", (long long)p);
    GfCall(GfRecordsAppend(links, &link));
  }
  for (int l = 0; l < mesh->links.count && !count; l++) {
    const GfLink *link = (const GfLink *)mesh->links.items + l;
    for (int n = 0; n < 9; n++)
      GfRequire(fabs(link->rows[n / 3][n % 3] - (n / 3 == n % 3)) < TURN, GF_ERROR_UNSUPPORTED,
                "the mesh's periodic sides are turned against each other; only shifted ones can be joined");
    GfCall(GfRecordsAppend(links, link));
  }
  return GF_SUCCESS;
}

static GfErrorCode Draft(GfGrid grid, const GfRecords *links, const GfRecords *surface, GfDraft *draft)
{
  GfMesh *mesh = grid->mesh;
  GF_SCOPED(ClearCorners) Corners corners = {{sizeof(PetscInt)}};
  GF_FREED PetscInt *ids = NULL;
  GfCall(ListCorners(surface, grid->dimension, &corners));
  for (int l = 0; l < links->count; l++) {
    const GfLink *link = (const GfLink *)links->items + l;
    GfCall(JoinAlong(mesh, surface, *link, &corners));
    GfCall(JoinAlong(mesh, surface, Reverse(*link), &corners));
  }
  const PetscInt *listed = corners.ids.items;
  GfAllocate(mesh->nodes->count, &ids);
  for (int n = 0; n < mesh->nodes->count; n++) {
    const int corner = FindCorner(&corners, ids[n] = mesh->nodes->naturals[n]);
    if (corner < corners.ids.count && listed[corner] == ids[n]) ids[n] = listed[GfFindLowest(corners.parents, corner)];
  }
  GfCall(GfDraftInherit(grid, draft));
  return GfDraftCopyCells(mesh, NULL, ids, draft);
}

GfErrorCode GfGridCreatePeriodic(GfGrid grid, int64_t count, const double periods[], GfGrid *joined)
{
  GF_ENTRY;
  GfCall(GfGridCheckMesh(grid, __func__));
  GfCheckIndex(count, grid->dimension + 1);
  if (count) GfCheckPointer(periods);
  GfCheckPointer(joined);
  GF_DRAFT draft = GfDraftOf(grid->dimension);
  GF_RECORDS(links, GfLink);
  GF_RECORDS(surface, Face);
  GfCall(ListLinks(grid->mesh, count, periods, &links));
  GfCall(GatherSurface(grid->mesh, &surface));
  GfCall(GfAgree(GfContextOf(grid), Draft(grid, &links, &surface, &draft)));
  const GfErrorCode code = GfGridCreateFromDraft(GfContextOf(grid), GF_SUCCESS, &draft, joined);
  GfCheckArgument(code != GF_ERROR_ARGUMENT, "once joined, %s; a period needs at least three cells", GfLastMessage());
  return code;
}
