// Numbering the nodes of a mesh, the same on any number of ranks.
//
// A slot is a node of a cell. A numbering starts from `roots`, which leads each slot to the lowest of those that are to
// be one node. For a rank's own cells that is the slot where the node first appears in the whole mesh.
#include "grid/mesh.h"

enum { CORNERS, MIDDLES, COPIES, RANGES };

int GfFindLowest(int parents[], int member)
{
  while (parents[member] != member) member = parents[member] = parents[parents[member]];
  return member;
}

void GfUnite(int parents[], int a, int b)
{
  a = GfFindLowest(parents, a);
  b = GfFindLowest(parents, b);
  parents[GfMax(a, b)] = GfMin(a, b);
}

void GfNodesDestroy(GfNodes **nodes)
{
  if (!*nodes) return;
  void *arrays[] = {(*nodes)->of_cells, (*nodes)->naturals, (*nodes)->bases, (*nodes)->points};
  for (int n = 0; n < GF_LENGTH(arrays); n++) free(arrays[n]);
  GfPetscRelease(&(*nodes)->ghosts);
  GfFree(nodes);
}

typedef struct {
  const GfMesh *mesh;
  const GfPatch *patch; // while the mesh has no nodes or no places
  int per_cell, slot_count;
  int *roots;
  bool *is_copy; // by slot: a root that is not the first of its node of the mesh
} Slots;

static void ClearSlots(Slots *slots)
{
  free(slots->roots);
  free(slots->is_copy);
}

static GfErrorCode CreateSlots(const GfMesh *mesh, const GfPatch *patch, int per_cell, Slots *slots)
{
  *slots = (Slots){mesh, patch, per_cell, per_cell * mesh->cell_count};
  GfAllocate(slots->slot_count, &slots->roots);
  GfAllocate(slots->slot_count, &slots->is_copy);
  for (int slot = 0; slot < slots->slot_count; slot++) slots->roots[slot] = slot;
  return GF_SUCCESS;
}

static int NodeAt(const Slots *slots, const GfNodes *nodes, int slot)
{
  return GfNodesOfCell(nodes, slot / slots->per_cell)[slot % slots->per_cell];
}

static int RangeOf(const Slots *slots, int slot)
{
  if (slots->is_copy[slot]) return COPIES;
  return slot % slots->per_cell < slots->mesh->simplex->corners ? CORNERS : MIDDLES;
}

static void ReleaseLayout(PetscLayout *layout)
{
  (void)GfPetscTry(PetscLayoutDestroy(layout));
}

// Replaces the counts of each of this rank's own cells by their sums over all cells before it.
static GfErrorCode SumBefore(const GfMesh *mesh, PetscInt (*counts)[RANGES], PetscInt totals[RANGES])
{
  GF_SCOPED(ReleaseLayout) PetscLayout layout = NULL;
  GF_PETSC_RELEASED PetscSF forest = NULL;
  GF_FREED PetscInt *run = NULL, *column = NULL;
  MPI_Comm comm = mesh->context->comm;
  PetscInt size;
  GfPetsc(PetscLayoutCreateFromSizes(comm, PETSC_DECIDE, mesh->cell_total, 1, &layout));
  GfPetsc(PetscLayoutGetLocalSize(layout, &size));
  GfPetsc(PetscSFCreate(comm, &forest));
  GfPetsc(PetscSFSetGraphLayout(forest, layout, mesh->cell_count, NULL, PETSC_COPY_VALUES, mesh->cell_numbers));
  GfAllocate(size + 1, &run);
  GfAllocate(mesh->cell_count, &column);
  for (int range = 0; range < RANGES; range++) {
    PetscInt end;
    memset(run, 0, sizeof(PetscInt) * (size + 1));
    for (int c = 0; c < mesh->cell_count; c++) column[c] = counts[c][range];
    GfPetsc(PetscSFReduceBegin(forest, MPIU_INT, column, run + 1, MPI_SUM));
    GfPetsc(PetscSFReduceEnd(forest, MPIU_INT, column, run + 1, MPI_SUM));
    for (PetscInt n = 0; n < size; n++) run[n + 1] += run[n];
    GfMpi(MPI_Scan(&run[size], &end, 1, MPIU_INT, MPI_SUM, comm));
    GfMpi(MPI_Allreduce(&run[size], &totals[range], 1, MPIU_INT, MPI_SUM, comm));
    for (PetscInt n = 0; n < size; n++) run[n] += end - run[size];
    GfCall(GfBroadcast(forest, sizeof(PetscInt), run, column));
    for (int c = 0; c < mesh->cell_count; c++) counts[c][range] = column[c];
  }
  return GF_SUCCESS;
}

// The natural number at each slot.
static GfErrorCode FindNaturals(const Slots *slots, PetscInt *naturals, GfNodes *nodes)
{
  const GfMesh *mesh = slots->mesh;
  GF_FREED PetscInt(*counts)[RANGES] = NULL;
  PetscInt totals[RANGES];
  GfAllocate(mesh->cell_count, &counts);
  for (int slot = 0; slot < slots->slot_count; slot++)
    if (slots->roots[slot] == slot && mesh->is_own[slot / slots->per_cell])
      counts[slot / slots->per_cell][RangeOf(slots, slot)]++;
  GfCall(SumBefore(mesh, counts, totals));
  const PetscInt starts[] = {0, totals[CORNERS], totals[CORNERS] + totals[MIDDLES]};
  nodes->unsplit_total = starts[COPIES];
  nodes->total = starts[COPIES] + totals[COPIES];
  for (int slot = 0; slot < slots->slot_count; slot++) {
    const int range = RangeOf(slots, slot);
    if (slots->roots[slot] == slot) naturals[slot] = starts[range] + counts[slot / slots->per_cell][range]++;
  }
  GfCall(GfBroadcast(mesh->ghost_cells, sizeof(PetscInt) * slots->per_cell, naturals, naturals));
  for (int slot = 0; slot < slots->slot_count; slot++)
    if (mesh->is_own[slot / slots->per_cell]) naturals[slot] = naturals[slots->roots[slot]];
  return GfBroadcast(mesh->ghost_cells, sizeof(PetscInt) * slots->per_cell, naturals, naturals);
}

typedef struct {
  int rank, slot; // the first is the node of the mesh or, before there are any, whether it is a ghost
  PetscInt natural;
} Root;

static int CompareRoots(const void *first, const void *second)
{
  const Root *a = first, *b = second;
  if (a->rank != b->rank) return a->rank > b->rank ? 1 : -1;
  if (a->natural != b->natural) return a->natural > b->natural ? 1 : -1;
  return (a->slot > b->slot) - (a->slot < b->slot);
}

static void AddNode(const Slots *slots, const Root *root, GfNodes *nodes)
{
  const GfMesh *mesh = slots->mesh;
  const int n = nodes->count++, cell = root->slot / slots->per_cell, i = root->slot % slots->per_cell;
  nodes->naturals[n] = root->natural;
  nodes->bases[n] = mesh->nodes ? root->rank : n;
  nodes->owned += mesh->nodes ? root->rank < mesh->nodes->owned : !root->rank;
  memcpy(nodes->points[n],
         slots->patch ? slots->patch->cells[cell].points[i]
                      : mesh->places->points[GfNodesOfCell(mesh->places, cell)[i]],
         sizeof(GfPoint));
}

static GfErrorCode ListNodes(const Slots *slots, const PetscInt *naturals, GfNodes *nodes)
{
  const GfMesh *mesh = slots->mesh;
  GF_RECORDS(roots, Root);
  for (int slot = 0; slot < slots->slot_count; slot++) {
    if (slots->roots[slot] != slot) continue;
    const int rank =
        mesh->nodes ? NodeAt(slots, mesh->nodes, slot) : !slots->patch->is_owned[slots->patch->points[slot]];
    GfCall(GfRecordsAppend(&roots, &(Root){rank, slot, naturals[slot]}));
  }
  GfRecordsSort(&roots, CompareRoots);
  GfAllocate(slots->slot_count, &nodes->of_cells);
  GfAllocate(roots.count, &nodes->naturals);
  GfAllocate(roots.count, &nodes->bases);
  GfAllocate(roots.count, &nodes->points);
  // At the rim of the patch, the cells that would unite two roots may be unseen.
  for (int r = 0; r < roots.count; r++) {
    const Root *root = (const Root *)roots.items + r;
    if (!r || root->natural != root[-1].natural) AddNode(slots, root, nodes);
    nodes->of_cells[root->slot] = nodes->count - 1;
  }
  for (int slot = 0; slot < slots->slot_count; slot++) nodes->of_cells[slot] = nodes->of_cells[slots->roots[slot]];
  return GF_SUCCESS;
}

static GfErrorCode Number(Slots *slots, GfNodes **created)
{
  const GfMesh *mesh = slots->mesh;
  GF_SCOPED(GfNodesDestroy) GfNodes *nodes = NULL;
  GF_FREED PetscInt *naturals = NULL, *ghosts = NULL;
  GF_FREED bool *is_seen = NULL;
  GfAllocate(1, &nodes);
  GfAllocate(slots->slot_count, &naturals);
  GfAllocate(mesh->nodes ? mesh->nodes->count : 0, &is_seen);
  nodes->per_cell = slots->per_cell;
  for (int slot = 0; slot < slots->slot_count && mesh->nodes; slot++) {
    const int node = NodeAt(slots, mesh->nodes, slot);
    slots->is_copy[slot] = is_seen[node];
    is_seen[node] = true;
  }
  GfCall(FindNaturals(slots, naturals, nodes));
  GfCall(ListNodes(slots, naturals, nodes));
  GfAllocate(nodes->count - nodes->owned, &ghosts);
  for (int n = nodes->owned; n < nodes->count; n++) ghosts[n - nodes->owned] = n;
  GfCall(GfConnectNaturals(mesh->context, nodes->total, nodes->owned, nodes->naturals, NULL,
                           nodes->count - nodes->owned, nodes->naturals + nodes->owned, ghosts, &nodes->ghosts));
  GfCall(GfBroadcast(nodes->ghosts, sizeof(GfPoint), nodes->points, nodes->points));
  *created = nodes;
  nodes = NULL;
  return GF_SUCCESS;
}

static GfErrorCode NumberPoints(const GfPatch *patch, GfMesh *mesh)
{
  GF_SCOPED(ClearSlots) Slots slots = {0};
  GF_FREED int *first_slots = NULL; // by point, plus one
  GfCall(CreateSlots(mesh, patch, mesh->simplex->nodes, &slots));
  GfAllocate(patch->point_count, &first_slots);
  for (int slot = 0; slot < slots.slot_count; slot++) {
    if (!first_slots[patch->points[slot]]) first_slots[patch->points[slot]] = slot + 1;
    slots.roots[slot] = first_slots[patch->points[slot]] - 1;
  }
  GfCall(Number(&slots, &mesh->numberings[GF_WITH_MIDDLES]));
  mesh->nodes = mesh->numberings[GF_WITH_MIDDLES];
  GfAllocate(mesh->nodes->count, &mesh->dm_points);
  for (int slot = 0; slot < slots.slot_count; slot++)
    mesh->dm_points[mesh->nodes->of_cells[slot]] = patch->points[slot];
  return GF_SUCCESS;
}

// A middle goes by its ends, since the cells around it may have computed it with different round-off.
static bool AreAtOnePlace(const Slots *slots, int a, int b)
{
  const int corners = slots->mesh->simplex->corners, both[] = {a, b};
  GfPoint sums[2];
  for (int n = 0; n < 2; n++) {
    const GfDraftCell *cell = &slots->patch->cells[both[n] / slots->per_cell];
    const int i = both[n] % slots->per_cell, *ends = i < corners ? (int[]){i, i} : GfEdgeEnds[i - corners];
    for (int axis = 0; axis < 3; axis++) sums[n][axis] = cell->points[ends[0]][axis] + cell->points[ends[1]][axis];
  }
  return sums[0][0] == sums[1][0] && sums[0][1] == sums[1][1] && sums[0][2] == sums[1][2];
}

static GfErrorCode NumberPlaces(const GfPatch *patch, GfMesh *mesh)
{
  GF_SCOPED(ClearSlots) Slots slots = {0};
  GF_FREED int *latest = NULL, *earlier = NULL; // a chain of each node's roots, plus one
  double copies = 0;
  GfCall(CreateSlots(mesh, patch, mesh->simplex->nodes, &slots));
  GfAllocate(mesh->nodes->count, &latest);
  GfAllocate(slots.slot_count, &earlier);
  for (int slot = 0; slot < slots.slot_count; slot++) {
    const int node = mesh->nodes->of_cells[slot];
    int root = latest[node] - 1;
    while (root >= 0 && !AreAtOnePlace(&slots, slot, root)) root = earlier[root] - 1;
    slots.roots[slot] = root < 0 ? slot : root;
    if (root >= 0) continue;
    copies += latest[node] > 0;
    earlier[slot] = latest[node];
    latest[node] = slot + 1;
  }
  GfCall(GfReduce(mesh->context, MPI_SUM, 1, &copies));
  mesh->is_periodic = copies > 0;
  if (mesh->is_periodic) GfCall(Number(&slots, &mesh->numberings[GF_WITH_MIDDLES | GF_SPLIT_PERIODS]));
  return GfMeshGetNodes(mesh, GF_WITH_MIDDLES | GF_SPLIT_PERIODS, &mesh->places);
}

GfErrorCode GfMeshNumberPatch(const GfPatch *patch, GfMesh *mesh)
{
  GfCall(NumberPoints(patch, mesh));
  return NumberPlaces(patch, mesh);
}

// Unites the slots of each of `nodes`, except at those that a boundary inside the mesh passes.
static GfErrorCode UniteAround(const GfNodes *nodes, const bool *is_cut, Slots *slots)
{
  const GfMesh *mesh = slots->mesh;
  GF_FREED int *first_slots = NULL; // by node: one more than its first slot, or -1 on a cut
  GfAllocate(nodes->count, &first_slots);
  for (int face = 0; face < GF_MOST_CORNERS * mesh->cell_count && is_cut; face++)
    for (int i = 0; i < mesh->simplex->side_nodes && is_cut[face] && mesh->neighbors[face] != GF_OUTSIDE; i++)
      first_slots[GfNodesOfCell(nodes, GfCellOf(face))[mesh->simplex->sides[GfSideOf(face)][i]]] = -1;
  for (int slot = 0; slot < slots->slot_count; slot++) {
    const int node = NodeAt(slots, nodes, slot);
    const bool is_sure = !is_cut || mesh->is_own[slot / slots->per_cell] || node < nodes->owned;
    if (!first_slots[node] && is_sure) first_slots[node] = slot + 1;
  }
  // A node that no cell of this rank has may lie on a cut that it cannot see.
  for (int slot = 0; slot < slots->slot_count; slot++) {
    const int first = first_slots[NodeAt(slots, nodes, slot)];
    if (first > 0) GfUnite(slots->roots, slot, first - 1);
  }
  return GF_SUCCESS;
}

static void UniteAcross(const GfNodes *nodes, int face, Slots *slots)
{
  const int cell = GfCellOf(face), other = GfCellOf(slots->mesh->neighbors[face]);
  for (int i = 0; i < slots->per_cell; i++)
    for (int j = 0; j < slots->per_cell; j++)
      if (GfNodesOfCell(nodes, cell)[i] == GfNodesOfCell(nodes, other)[j])
        GfUnite(slots->roots, cell * slots->per_cell + i, other * slots->per_cell + j);
}

GfErrorCode GfMeshGetNodes(GfMesh *mesh, int kind, const GfNodes **nodes)
{
  if (!mesh->is_periodic) kind &= ~GF_SPLIT_PERIODS;
  if (!mesh->has_inner_boundaries) kind &= ~GF_SPLIT_BOUNDARIES;
  *nodes = mesh->numberings[kind];
  if (*nodes) return GF_SUCCESS;
  const GfNodes *whole = kind & GF_SPLIT_PERIODS ? mesh->places : mesh->nodes;
  GF_SCOPED(ClearSlots) Slots slots = {0};
  GF_FREED bool *is_cut = NULL;
  GfCall(CreateSlots(mesh, NULL, GfNodeCount(mesh->simplex, kind & GF_WITH_MIDDLES ? 2 : 1), &slots));
  if (kind & GF_SPLIT_BOUNDARIES) GfCall(GfListNamedFaces(mesh, &is_cut));
  GfCall(UniteAround(whole, is_cut, &slots));
  for (int face = 0; face < GF_MOST_CORNERS * mesh->cell_count && is_cut; face++)
    if (mesh->neighbors[face] > face && !is_cut[face]) UniteAcross(whole, face, &slots);
  for (int slot = 0; slot < slots.slot_count; slot++) slots.roots[slot] = GfFindLowest(slots.roots, slot);
  GfCall(Number(&slots, &mesh->numberings[kind]));
  *nodes = mesh->numberings[kind];
  return GF_SUCCESS;
}
