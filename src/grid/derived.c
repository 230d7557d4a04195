// Meshes made from a mesh: a region of it, or a finer one. PETSc's own would lose the curved sides.
#include "grid/mesh.h"

GfErrorCode GfDraftInherit(GfGrid grid, GfDraft *draft)
{
  for (int dimension = grid->dimension - 1; dimension <= grid->dimension; dimension++) {
    const GfLabels *labels = dimension < grid->dimension ? &grid->boundaries : &grid->regions;
    for (int l = 0; l < labels->count; l++) {
      const GfLabel *label = &labels->items[l];
      GfGroup group = {dimension, label->alias[0] ? strtol(label->alias, NULL, 10) : -2 - l};
      GfCall(GfRecordsAppend(&draft->groups, &group));
      GfGroup *added = (GfGroup *)draft->groups.items + draft->groups.count - 1;
      GfCall(GfCopyString(label->name, &added->name));
      if (label->defect) GfCall(GfCopyString(label->defect, &added->defect));
    }
  }
  for (int l = 0; l < grid->mesh->links.count; l++)
    GfCall(GfRecordsAppend(&draft->links, (const GfLink *)grid->mesh->links.items + l));
  return GF_SUCCESS;
}

// A cell of the mesh, with an id at each node.
typedef struct {
  PetscInt ids[GF_MOST_NODES];
  GfPoint points[GF_MOST_NODES];
} Parent;

static Parent ReadParent(const GfMesh *mesh, const PetscInt ids[], int cell)
{
  Parent parent = {0};
  GfCellPoints(mesh, cell, parent.points);
  for (int i = 0; i < mesh->simplex->nodes; i++) parent.ids[i] = ids[GfNodesOfCell(mesh->nodes, cell)[i]];
  return parent;
}

static GfErrorCode MarkFace(const GfMesh *mesh, const PetscInt ids[], int face, int group, GfDraft *draft)
{
  Parent parent = ReadParent(mesh, ids, GfCellOf(face));
  return GfDraftMark(draft, group, draft->dimension, mesh->simplex->sides[GfSideOf(face)], parent.ids, parent.points);
}

GfErrorCode GfDraftCopyCells(const GfMesh *mesh, const bool *is_kept, const PetscInt ids[], GfDraft *draft)
{
  for (int c = 0; c < mesh->cell_count; c++) {
    GfDraftCell cell = {0};
    if (!mesh->is_own[c] || (is_kept && !is_kept[c])) continue;
    const Parent parent = ReadParent(mesh, ids, c);
    memcpy(cell.ids, parent.ids, sizeof(PetscInt) * mesh->simplex->corners);
    memcpy(cell.points, parent.points, sizeof cell.points);
    GfCall(GfRecordsAppend(&draft->cells, &cell));
  }
  for (int b = 0; b < mesh->boundary_count; b++)
    for (int n = 0; n < mesh->boundaries[b].count; n++) {
      const int face = mesh->boundaries[b].items[n], other = mesh->neighbors[face];
      const bool stays = !is_kept || is_kept[GfCellOf(face)] || (other >= 0 && is_kept[GfCellOf(other)]);
      if (stays && mesh->is_own[GfCellOf(face)]) GfCall(MarkFace(mesh, ids, face, b, draft));
    }
  for (int r = 0; r < mesh->region_count; r++)
    for (int n = 0; n < mesh->regions[r].count; n++) {
      const int c = mesh->regions[r].items[n];
      if (!mesh->is_own[c] || (is_kept && !is_kept[c])) continue;
      Parent parent = ReadParent(mesh, ids, c);
      GfCall(GfDraftMark(draft, mesh->boundary_count + r, mesh->simplex->corners, (int[]){0, 1, 2, 3}, parent.ids,
                         parent.points));
    }
  return GF_SUCCESS;
}

static GfErrorCode DraftRegion(GfGrid grid, int region, GfDraft *draft)
{
  const GfMesh *mesh = grid->mesh;
  GF_FREED bool *is_kept = NULL;
  int interface;
  GfAllocate(mesh->cell_count, &is_kept);
  for (int n = 0; n < mesh->regions[region].count; n++) is_kept[mesh->regions[region].items[n]] = true;
  GfCall(GfDraftInherit(grid, draft));
  GfCall(GfDraftCopyCells(mesh, is_kept, mesh->nodes->naturals, draft));
  GfCall(GfDraftFindGroup(draft, grid->dimension - 1, -1, "interface", &interface));
  for (int face = 0; face < GF_MOST_CORNERS * mesh->cell_count; face++) {
    const int cell = GfCellOf(face), other = mesh->neighbors[face];
    if (mesh->is_own[cell] && is_kept[cell] && other >= 0 && !is_kept[GfCellOf(other)])
      GfCall(MarkFace(mesh, mesh->nodes->naturals, face, interface, draft));
  }
  return GF_SUCCESS;
}

GfErrorCode GfGridCreateRegion(GfGrid grid, const char *region, GfGrid *part)
{
  GF_ENTRY;
  GfCall(GfGridCheckMesh(grid, __func__));
  GfCheckPointer(part);
  GF_DRAFT draft = GfDraftOf(grid->dimension);
  int index;
  GfCall(GfLabelsFind(&grid->regions, "region", region, &index));
  return GfGridCreateFromDraft(GfContextOf(grid), DraftRegion(grid, index, &draft), &draft, part);
}

const int GfTriangleQuarters[4][3] = {{0, 3, 5}, {3, 1, 4}, {5, 4, 2}, {3, 4, 5}};

// The octahedron inside a tetrahedron is cut along its shortest diagonal, which keeps the cells from flattening (Zhang
// 1995, Houston J. Math. 21, 541).
int GfListChildren(const GfSimplex *simplex, GfPoint points[], int children[GF_MOST_CHILDREN][GF_MOST_CORNERS])
{
  static const int tips[4][4] = {{0, 4, 6, 7}, {4, 1, 5, 9}, {6, 5, 2, 8}, {7, 9, 8, 3}};
  static const int octahedra[3][6] = {{4, 8, 5, 6, 7, 9}, {5, 7, 4, 9, 8, 6}, {6, 9, 4, 5, 8, 7}}; // axis and equator
  static const double TIE = 1e-6;
  if (simplex->dimension == 2) {
    for (int n = 0; n < 4; n++) memcpy(children[n], GfTriangleQuarters[n], sizeof *GfTriangleQuarters);
    return 4;
  }
  const int *best = octahedra[0];
  for (int n = 1; n < 3; n++) {
    const double length = GfDistance(points[octahedra[n][0]], points[octahedra[n][1]]);
    if (length < (1 - TIE) * GfDistance(points[best[0]], points[best[1]])) best = octahedra[n];
  }
  memcpy(children, tips, sizeof tips);
  for (int n = 0; n < 4; n++)
    memcpy(children[4 + n], (int[]){best[0], best[1], best[2 + n], best[2 + (n + 1) % 4]}, sizeof *children);
  return GF_MOST_CHILDREN;
}

// Adds the children of a cell or, for a `group` that is not negative, marks them.
static GfErrorCode Divide(const GfMesh *mesh, int cell, int group, GfDraft *draft)
{
  const GfSimplex *simplex = mesh->simplex;
  Parent parent = ReadParent(mesh, mesh->nodes->naturals, cell);
  int children[GF_MOST_CHILDREN][GF_MOST_CORNERS];
  const int count = GfListChildren(simplex, parent.points, children);
  for (int n = 0; n < count && group >= 0; n++)
    GfCall(GfDraftMark(draft, group, simplex->corners, children[n], parent.ids, parent.points));
  for (int n = 0; n < count && group < 0; n++) {
    GfDraftCell unit = {0}, child = {0};
    for (int i = 0; i < simplex->corners; i++) {
      child.ids[i] = parent.ids[children[n][i]];
      memcpy(child.points[i], parent.points[children[n][i]], sizeof(GfPoint));
      memcpy(unit.points[i], simplex->places[children[n][i]], sizeof(GfPoint));
    }
    GfStraighten(simplex, unit.points);
    for (int i = simplex->corners; i < simplex->nodes; i++) {
      const GfShapes shapes = GfShapesAt(simplex, 2, unit.points[i]);
      memcpy(child.points[i], parent.points[0], sizeof(GfPoint));
      for (int j = 1; j < simplex->nodes; j++)
        for (int a = 0; a < 3; a++)
          child.points[i][a] += shapes.values[j] * (parent.points[j][a] - parent.points[0][a]);
    }
    GfCall(GfRecordsAppend(&draft->cells, &child));
  }
  return GF_SUCCESS;
}

static GfErrorCode DivideFace(const GfMesh *mesh, int face, int group, GfDraft *draft)
{
  static const int halves[2][3] = {{0, 2}, {2, 1}};
  const int dimension = draft->dimension, *side = mesh->simplex->sides[GfSideOf(face)];
  Parent parent = ReadParent(mesh, mesh->nodes->naturals, GfCellOf(face));
  for (int n = 0; n < 1 << (dimension - 1); n++) {
    const int *child = dimension == 2 ? halves[n] : GfTriangleQuarters[n];
    const int corners[] = {side[child[0]], side[child[1]], side[child[2]]};
    GfCall(GfDraftMark(draft, group, dimension, corners, parent.ids, parent.points));
  }
  return GF_SUCCESS;
}

static GfErrorCode DraftRefined(GfGrid grid, GfDraft *draft)
{
  const GfMesh *mesh = grid->mesh;
  GfCall(GfDraftInherit(grid, draft));
  for (int c = 0; c < mesh->cell_count; c++)
    if (mesh->is_own[c]) GfCall(Divide(mesh, c, -1, draft));
  for (int b = 0; b < mesh->boundary_count; b++)
    for (int n = 0; n < mesh->boundaries[b].count; n++) {
      const int face = mesh->boundaries[b].items[n];
      if (mesh->is_own[GfCellOf(face)]) GfCall(DivideFace(mesh, face, b, draft));
    }
  for (int r = 0; r < mesh->region_count; r++)
    for (int n = 0; n < mesh->regions[r].count; n++) {
      const int cell = mesh->regions[r].items[n];
      if (mesh->is_own[cell]) GfCall(Divide(mesh, cell, mesh->boundary_count + r, draft));
    }
  return GF_SUCCESS;
}

GfErrorCode GfGridCreateRefined(GfGrid grid, GfGrid *refined)
{
  GF_ENTRY;
  GfCall(GfGridCheckMesh(grid, __func__));
  GfCheckPointer(refined);
  GF_DRAFT draft = GfDraftOf(grid->dimension);
  GfCall(GfCheckMeshSize(GfContextOf(grid), grid->dimension, ldexp(grid->mesh->cell_total, grid->dimension)));
  return GfGridCreateFromDraft(GfContextOf(grid), DraftRefined(grid, &draft), &draft, refined);
}
