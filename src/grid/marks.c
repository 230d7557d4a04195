// From the marks of a draft's groups to the boundaries and regions of each rank's patch.
//
// A mark goes to all ranks that have its first corner. They meet at the rank that the corner's id names.
#include "grid/mesh.h"

typedef struct {
  PetscInt id;
  int where; // a cell, or a rank
  int is_owned;
} Corner;

static int CompareCorners(const void *first, const void *second)
{
  const Corner *a = first, *b = second;
  if (a->id != b->id) return a->id > b->id ? 1 : -1;
  return (a->where > b->where) - (a->where < b->where);
}

static const Corner *FindFirst(const GfRecords *corners, PetscInt id, const Corner **end)
{
  const Corner *items = corners->items;
  *end = items + GfRecordsSearch(corners, &(Corner){id, INT_MAX}, CompareCorners);
  return items + GfRecordsSearch(corners, &(Corner){id, -1}, CompareCorners);
}

static GfErrorCode ListCorners(const GfMesh *mesh, const GfPatch *patch, GfRecords *corners)
{
  for (int c = 0; c < mesh->cell_count; c++)
    for (int i = 0; i < mesh->simplex->corners; i++) {
      const bool is_owned = GfNodesOfCell(mesh->nodes, c)[i] < mesh->nodes->owned;
      GfCall(GfRecordsAppend(corners, &(Corner){patch->cells[c].ids[i], c, is_owned}));
    }
  GfRecordsSort(corners, CompareCorners);
  return GF_SUCCESS;
}

// Records begin with an id.
static GfErrorCode SendToMeeting(GfContext context, GfRecords *records)
{
  GF_FREED int *destinations = NULL;
  GfAllocate(records->count, &destinations);
  for (int n = 0; n < records->count; n++)
    destinations[n] = (int)(*(const PetscInt *)((const char *)records->items + n * records->size) % context->size);
  return GfRecordsRoute(context, destinations, records);
}

// Marks whose first corner no cell has are left in `loose`.
static GfErrorCode Deliver(GfContext context, const GfRecords *corners, GfRecords *marks, GfRecords *loose)
{
  GF_RECORDS(holders, Corner);
  GF_RECORDS(destinations, int);
  for (int n = 0; n < corners->count; n++) {
    const Corner *corner = (const Corner *)corners->items + n;
    if (n && corner->id == corner[-1].id) continue;
    GfCall(GfRecordsAppend(&holders, &(Corner){corner->id, context->rank, corner->is_owned}));
  }
  GfCall(SendToMeeting(context, &holders));
  GfCall(SendToMeeting(context, marks));
  GfRecordsSort(&holders, CompareCorners);
  GF_SCOPED(GfRecordsClear) GfRecords met = *marks;
  *marks = (GfRecords){marks->size};
  for (int m = 0; m < met.count; m++) {
    GfMark *mark = (GfMark *)met.items + m;
    const Corner *end, *holder = FindFirst(&holders, mark->ids[0], &end);
    if (holder == end) GfCall(GfRecordsAppend(loose, mark));
    for (; holder < end; holder++) {
      mark->is_judged = holder->is_owned;
      GfCall(GfRecordsAppend(marks, mark));
      GfCall(GfRecordsAppend(&destinations, &holder->where));
    }
  }
  return GfRecordsRoute(context, destinations.items, marks);
}

// The set of a cell's corners that a mark has, or 0 if it has others too.
static int SharedCorners(const GfDraftCell *cell, int corners, const GfMark *mark, int count)
{
  int shared = 0;
  for (int m = 0; m < count; m++) {
    int i = 0;
    while (i < corners && cell->ids[i] != mark->ids[m]) i++;
    if (i == corners || shared >> i & 1) return 0;
    shared |= 1 << i;
  }
  return shared;
}

// The marked face, if the cell has it: on the side of it that the mark points out of, where there is a cell there.
static int FindFace(const GfMesh *mesh, const GfPatch *patch, int cell, const GfMark *mark)
{
  const GfSimplex *simplex = mesh->simplex;
  const int shared = SharedCorners(&patch->cells[cell], simplex->corners, mark, simplex->dimension);
  for (int side = 0; side < simplex->corners && shared; side++) {
    const int face = GF_MOST_CORNERS * cell + side;
    PetscInt ids[3];
    int corners = 0;
    for (int i = 0; i < simplex->dimension; i++) {
      corners |= 1 << simplex->sides[side][i];
      ids[i] = patch->cells[cell].ids[simplex->sides[side][i]];
    }
    if (corners != shared) continue;
    const bool is_behind = GfTurnAlike(simplex->dimension, ids, mark->ids);
    return is_behind || mesh->neighbors[face] < 0 ? face : mesh->neighbors[face];
  }
  return -1;
}

static GfErrorCode Match(const GfMesh *mesh, const GfPatch *patch, const GfRecords *corners, const GfDraft *draft,
                         GfList members[], GfRecords *loose)
{
  const GfGroup *groups = draft->groups.items;
  const int count = mesh->simplex->corners;
  for (int m = 0; m < draft->marks.count; m++) {
    const GfMark *mark = (const GfMark *)draft->marks.items + m;
    const Corner *end;
    int member = -1;
    for (const Corner *corner = FindFirst(corners, mark->ids[0], &end); corner < end && member < 0; corner++)
      if (groups[mark->group].dimension < draft->dimension)
        member = FindFace(mesh, patch, corner->where, mark);
      else if (SharedCorners(&patch->cells[corner->where], count, mark, count))
        member = corner->where;
    if (member >= 0) GfCall(GfListAppend(&members[mark->group], 1, &member));
    if (member < 0 && mark->is_judged) GfCall(GfRecordsAppend(loose, mark));
  }
  return GF_SUCCESS;
}

// A loose side outside the mesh belongs to cells that were not given, and does no harm. One inside would be missed.
static GfErrorCode NoteDefects(GfMesh *mesh, GfRecords *loose, GfGroup groups[])
{
  GfCall(GfRecordsGather(mesh->context, loose));
  const GfMark *marks = loose->items;
  GF_NUMBERS(is_inside, loose->count);
  for (int m = 0; m < loose->count; m++) {
    GfLocation location;
    GfCall(GfMeshLocate(mesh, marks[m].centre, NULL, 0, &location));
    is_inside[m] = location.cell >= 0;
  }
  GfCall(GfReduce(mesh->context, MPI_MAX, loose->count, is_inside));
  for (int m = 0; m < loose->count; m++) {
    const int dimension = mesh->simplex->dimension;
    char defect[GF_MESSAGE_SIZE];
    if (!is_inside[m] || groups[marks[m].group].defect) continue;
    (void)snprintf(defect, sizeof defect, "its part at %s is no %s of the mesh; in Gmsh, embed it in the %s",
                   GfPointText(dimension, marks[m].centre).text, dimension == 2 ? "edge" : "face",
                   dimension == 2 ? "surface" : "volume");
    GfCall(GfCopyString(defect, &groups[marks[m].group].defect));
  }
  return GF_SUCCESS;
}

// Groups of one name are merged.
static GfErrorCode AddGroup(const GfGroup *group, const GfList *members, GfGrid grid)
{
  GfMesh *mesh = grid->mesh;
  const bool is_region = group->dimension == grid->dimension;
  GfLabels *labels = is_region ? &grid->regions : &grid->boundaries;
  GfList **lists = is_region ? &mesh->regions : &mesh->boundaries;
  char number[24];
  int index = 0;
  (void)snprintf(number, sizeof number, "%ld", group->tag);
  const char *name = group->name ? group->name : number;
  while (index < labels->count && strcmp(labels->items[index].name, name) != 0) index++;
  if (index == labels->count) {
    GfExtend(index, lists);
    ++*(is_region ? &mesh->region_count : &mesh->boundary_count);
    GfCall(GfLabelsAdd(labels, name, group->tag > 0 ? number : NULL));
  }
  if (group->defect && !labels->items[index].defect) GfCall(GfCopyString(group->defect, &labels->items[index].defect));
  return GfListAppend(*lists + index, members->count, members->items);
}

static int CompareInts(const void *first, const void *second)
{
  const int *a = first, *b = second;
  return (*a > *b) - (*a < *b);
}

// Sorts a list and drops its repeats. With `neighbors`, a face that was given both ways is kept one way.
static void Tidy(const int *neighbors, GfList *list)
{
  int kept = 0;
  if (list->count) qsort(list->items, list->count, sizeof(int), CompareInts);
  for (int n = 0; n < list->count; n++) {
    const int item = list->items[n];
    if (kept && item == list->items[kept - 1]) continue;
    if (neighbors && bsearch(&neighbors[item], list->items, kept, sizeof(int), CompareInts)) continue;
    list->items[kept++] = item;
  }
  list->count = kept;
}

static GfErrorCode FinishLists(GfMesh *mesh)
{
  double inner_faces = 0;
  for (int r = 0; r < mesh->region_count; r++) Tidy(NULL, &mesh->regions[r]);
  for (int b = 0; b < mesh->boundary_count; b++) {
    GfList *faces = &mesh->boundaries[b];
    Tidy(mesh->neighbors, faces);
    for (int n = 0; n < faces->count; n++) inner_faces += mesh->neighbors[faces->items[n]] != GF_OUTSIDE;
  }
  GfCall(GfReduce(mesh->context, MPI_SUM, 1, &inner_faces));
  mesh->has_inner_boundaries = inner_faces > 0;
  return GF_SUCCESS;
}

typedef struct {
  int count;
  GfList *lists;
} Members;

static void ClearMembers(Members *members)
{
  for (int g = 0; g < members->count && members->lists; g++) GfListClear(&members->lists[g]);
  free(members->lists);
}

GfErrorCode GfGridTakeGroups(GfDraft *draft, const GfPatch *patch, GfGrid grid)
{
  GfMesh *mesh = grid->mesh;
  GfGroup *groups = draft->groups.items;
  GF_SCOPED(ClearMembers) Members members = {draft->groups.count};
  GF_RECORDS(corners, Corner);
  GF_RECORDS(loose, GfMark);
  GF_NUMBERS(sizes, members.count);
  GfAllocate(members.count, &members.lists);
  GfCall(ListCorners(mesh, patch, &corners));
  GfCall(Deliver(mesh->context, &corners, &draft->marks, &loose));
  GfCall(Match(mesh, patch, &corners, draft, members.lists, &loose));
  GfCall(NoteDefects(mesh, &loose, groups));
  for (int g = 0; g < members.count; g++) sizes[g] = members.lists[g].count;
  GfCall(GfReduce(mesh->context, MPI_SUM, members.count, sizes));
  for (int g = 0; g < members.count; g++)
    if (sizes[g] > 0 || groups[g].defect) GfCall(AddGroup(&groups[g], &members.lists[g], grid));
  return FinishLists(mesh);
}
