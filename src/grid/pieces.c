// The connected pieces of a mesh, and the checks that a mesh is the domain that it looks like.
#include "grid/mesh.h"

static int CompareNumbers(const void *first, const void *second)
{
  const PetscInt *a = first, *b = second;
  return (*a > *b) - (*a < *b);
}

static GfErrorCode UniteInPatch(const GfMesh *mesh, const GfNodes *nodes, int first, const bool *is_open, int *parents)
{
  GF_FREED int *first_cells = NULL; // by node, plus one
  GfAllocate(nodes->count, &first_cells);
  for (int c = 0; c < mesh->cell_count; c++) parents[c] = c;
  for (int c = 0; c < mesh->cell_count; c++)
    for (int i = first; i < nodes->per_cell; i++) {
      int *first_cell = &first_cells[GfNodesOfCell(nodes, c)[i]];
      if (!*first_cell) *first_cell = c + 1;
      GfUnite(parents, c, *first_cell - 1);
    }
  for (int face = 0; face < GF_MOST_CORNERS * mesh->cell_count && is_open; face++)
    if (is_open[face] && mesh->neighbors[face] >= 0) GfUnite(parents, GfCellOf(face), GfCellOf(mesh->neighbors[face]));
  return GF_SUCCESS;
}

// Each cell gets the lowest number in its piece. That crosses one rank in a round.
static GfErrorCode SpreadLowest(const GfMesh *mesh, int *parents, PetscInt *lowest)
{
  for (double changes = 1; changes > 0;) {
    changes = 0;
    GfCall(GfBroadcast(mesh->ghost_cells, sizeof(PetscInt), lowest, lowest));
    for (int c = 0; c < mesh->cell_count; c++) {
      PetscInt *of_set = &lowest[GfFindLowest(parents, c)];
      changes += lowest[c] != *of_set;
      *of_set = GfMin(*of_set, lowest[c]);
    }
    for (int c = 0; c < mesh->cell_count; c++) lowest[c] = lowest[GfFindLowest(parents, c)];
    GfCall(GfReduce(mesh->context, MPI_SUM, 1, &changes));
  }
  return GF_SUCCESS;
}

GfErrorCode GfMeshFindPieces(const GfMesh *mesh, const GfNodes *nodes, int first, const bool *is_open, int *count,
                             int **pieces)
{
  GF_FREED PetscInt *lowest = NULL;
  GF_RECORDS(firsts, PetscInt);
  GfAllocate(mesh->cell_count, pieces);
  GfAllocate(mesh->cell_count, &lowest);
  memcpy(lowest, mesh->cell_numbers, sizeof(PetscInt) * mesh->cell_count);
  GfCall(UniteInPatch(mesh, nodes, first, is_open, *pieces));
  GfCall(SpreadLowest(mesh, *pieces, lowest));
  for (int c = 0; c < mesh->cell_count; c++)
    if (mesh->is_own[c] && lowest[c] == mesh->cell_numbers[c]) GfCall(GfRecordsAppend(&firsts, &lowest[c]));
  GfCall(GfRecordsGather(mesh->context, &firsts));
  GfRecordsSort(&firsts, CompareNumbers);
  for (int c = 0; c < mesh->cell_count; c++) (*pieces)[c] = GfRecordsSearch(&firsts, &lowest[c], CompareNumbers);
  *count = firsts.count;
  return GF_SUCCESS;
}

typedef struct {
  GfPoint centre;
  int piece;
} Face;

static GfErrorCode FindTouch(GfMesh *mesh, const int *pieces, const GfRecords *faces)
{
  static const double GAP = 1e-6; // as a share of a cell; a wider one is meant
  for (int f = 0; f < faces->count; f++) {
    const Face *face = (const Face *)faces->items + f;
    GfLocation location;
    GfCall(GfMeshLocate(mesh, face->centre, pieces, face->piece, &location));
    GfCheckArgument(location.depth < -GAP,
                    "two pieces of the mesh touch at %s but are not joined; merge their nodes (in Gmsh, by Coherence "
                    "or BooleanFragments), or name the boundaries there if they are meant to be apart",
                    GfPointText(mesh->simplex->dimension, face->centre).text);
  }
  return GF_SUCCESS;
}

GfErrorCode GfMeshCheckJoined(GfMesh *mesh)
{
  GF_FREED int *pieces = NULL;
  GF_FREED bool *is_named = NULL;
  GF_RECORDS(faces, Face);
  int count;
  if (mesh->is_checked) return GF_SUCCESS;
  GfCall(GfMeshFindPieces(mesh, mesh->nodes, mesh->simplex->corners, NULL, &count, &pieces));
  GfCall(GfListNamedFaces(mesh, &is_named));
  for (int face = 0; face < GF_MOST_CORNERS * mesh->cell_count && count > 1; face++) {
    Face listed = {.piece = pieces[GfCellOf(face)]};
    if (mesh->neighbors[face] != GF_OUTSIDE || is_named[face] || !mesh->is_own[GfCellOf(face)]) continue;
    GfFaceCentre(mesh, face, listed.centre);
    GfCall(GfRecordsAppend(&faces, &listed));
  }
  GfCall(GfRecordsGather(mesh->context, &faces));
  GfCall(GfAgree(mesh->context, FindTouch(mesh, pieces, &faces)));
  mesh->is_checked = true;
  return GF_SUCCESS;
}

// Two faces that point the same way pass their common corner, or their common edge, in opposite senses.
GfErrorCode GfMeshCheckDirection(GfGrid grid, int boundary)
{
  const GfMesh *mesh = grid->mesh;
  const GfList *faces = &mesh->boundaries[boundary];
  const GfNodes *nodes = mesh->nodes;
  GF_FREED int *senses = NULL;
  GfErrorCode code = GF_SUCCESS;
  if (!mesh->has_inner_boundaries) return GF_SUCCESS;
  GfAllocate(nodes->count, &senses);
  for (int n = 0; n < faces->count; n++) {
    const int *side = mesh->simplex->sides[GfSideOf(faces->items[n])];
    const int *cell = GfNodesOfCell(nodes, GfCellOf(faces->items[n]));
    if (mesh->neighbors[faces->items[n]] == GF_OUTSIDE) continue;
    for (int i = 0; i < grid->dimension; i++)
      if (grid->dimension == 2)
        senses[cell[side[i]]] += i ? 1 : -1;
      else
        senses[cell[side[3 + i]]] += cell[side[i]] < cell[side[(i + 1) % 3]] ? 1 : -1;
  }
  for (int n = 0; n < nodes->owned && !code; n++)
    if (abs(senses[n]) > 1)
      code = GfError(GF_ERROR_ARGUMENT,
                     "the boundary \"%s\" lies inside the mesh, and its parts face opposite ways at %s; give them one "
                     "direction, or a name each",
                     grid->boundaries.items[boundary].name, GfPointText(grid->dimension, nodes->points[n]).text);
  return GfAgree(mesh->context, code);
}
