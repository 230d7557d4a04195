// From a draft's ordered cells to a distributed DMPlex, and from that to this rank's patch.
#include "grid/mesh.h"
#include <petscdmplex.h>

void GfPatchClear(GfPatch *patch)
{
  free(patch->cells);
  free(patch->points);
  free(patch->is_owned);
}

// PETSc's tetrahedra have the other hand.
static int CornerInPlex(int dimension, int corner)
{
  return dimension == 3 && corner < 2 ? 1 - corner : corner;
}

// The DM has straight sides.
static PetscErrorCode SetCoordinates(const GfDraft *draft, DM dm)
{
  GF_PETSC_RELEASED Vec coordinates = NULL;
  const GfDraftCell *cells = draft->cells.items;
  const int dimension = draft->dimension;
  PetscSection section;
  PetscInt start = draft->cells.count, end;
  double *values;
  PetscCall(DMPlexGetChart(dm, NULL, &end));
  PetscCall(DMSetCoordinateDim(dm, dimension));
  PetscCall(DMGetCoordinateSection(dm, &section));
  PetscCall(PetscSectionSetNumFields(section, 1));
  PetscCall(PetscSectionSetFieldComponents(section, 0, dimension));
  PetscCall(PetscSectionSetChart(section, start, end));
  for (PetscInt vertex = start; vertex < end; vertex++) {
    PetscCall(PetscSectionSetDof(section, vertex, dimension));
    PetscCall(PetscSectionSetFieldDof(section, vertex, 0, dimension));
  }
  PetscCall(PetscSectionSetUp(section));
  PetscCall(VecCreateSeq(PETSC_COMM_SELF, (end - start) * dimension, &coordinates));
  PetscCall(VecSetBlockSize(coordinates, dimension));
  PetscCall(VecGetArrayWrite(coordinates, &values));
  for (int c = draft->cells.count; c-- > 0;) {
    const PetscInt *cone;
    PetscCall(DMPlexGetCone(dm, c, &cone));
    for (int i = 0; i <= dimension; i++)
      memcpy(values + (cone[i] - start) * dimension, cells[c].points[CornerInPlex(dimension, i)],
             sizeof(double) * dimension);
  }
  PetscCall(VecRestoreArrayWrite(coordinates, &values));
  return DMSetCoordinatesLocal(dm, coordinates);
}

// When one rank has all cells, PETSc leaves the new points without a forest, which its overlap needs.
static PetscErrorCode EnsureForest(DM dm, PetscInt point_count)
{
  PetscSF forest;
  PetscInt roots;
  PetscCall(DMGetPointSF(dm, &forest));
  PetscCall(PetscSFGetGraph(forest, &roots, NULL, NULL, NULL));
  return roots < 0 ? PetscSFSetGraph(forest, point_count, 0, NULL, PETSC_OWN_POINTER, NULL, PETSC_OWN_POINTER) : 0;
}

// `ids` receives those of the corners, by point.
static GfErrorCode Build(GfContext context, const GfDraft *draft, DM *dm, PetscInt **ids)
{
  GF_PETSC_RELEASED DM bare = NULL;
  GF_FREED PetscInt *cones = NULL;
  const GfDraftCell *cells = draft->cells.items;
  const int corners = draft->dimension + 1, count = draft->cells.count;
  PetscInt id_count = 0, point_count;
  GfAllocate((size_t)corners * count, &cones);
  for (int n = 0; n < corners * count; n++) {
    cones[n] = cells[n / corners].ids[CornerInPlex(draft->dimension, n % corners)];
    id_count = GfMax(id_count, cones[n] + 1);
  }
  GfMpi(MPI_Allreduce(MPI_IN_PLACE, &id_count, 1, MPIU_INT, MPI_MAX, context->comm));
  GfPetsc(DMPlexCreate(context->comm, &bare));
  GfPetsc(PetscObjectSetOptionsPrefix((PetscObject)bare, GfPrefixFor(context, "mesh").text));
  GfPetsc(DMSetDimension(bare, draft->dimension));
  GfPetsc(DMPlexBuildFromCellListParallel(bare, count, PETSC_DECIDE, id_count, corners, cones, NULL, NULL));
  GfPetsc(SetCoordinates(draft, bare));
  GfPetsc(DMPlexInterpolate(bare, dm));
  GfPetsc(PetscObjectSetOptionsPrefix((PetscObject)*dm, GfPrefixFor(context, "mesh").text));
  GfPetsc(DMPlexGetChart(*dm, NULL, &point_count));
  GfPetsc(EnsureForest(*dm, point_count));
  GfAllocate(point_count, ids);
  for (int c = 0; c < count; c++) {
    const PetscInt *cone;
    GfPetsc(DMPlexGetCone(bare, c, &cone));
    for (int i = 0; i < corners; i++) (*ids)[cone[i]] = cones[corners * c + i];
  }
  return GF_SUCCESS;
}

// The runs along the curve are a fair partition, and the same in every run. So PETSc makes another only if asked to.
static PetscErrorCode Partition(const char *prefix, DM dm, PetscSF *migration, DM *distributed)
{
  PetscPartitioner partitioner;
  PetscBool is_simple;
  PetscCall(DMSetBasicAdjacency(dm, PETSC_FALSE, PETSC_TRUE));
  PetscCall(DMPlexGetPartitioner(dm, &partitioner));
  PetscCall(PetscPartitionerSetType(partitioner, PETSCPARTITIONERSIMPLE));
  PetscCall(PetscObjectSetOptionsPrefix((PetscObject)partitioner, prefix));
  PetscCall(PetscPartitionerSetFromOptions(partitioner));
  PetscCall(PetscObjectTypeCompare((PetscObject)partitioner, PETSCPARTITIONERSIMPLE, &is_simple));
  return (is_simple ? DMPlexDistributeOverlap : DMPlexDistribute)(dm, 1, migration, distributed);
}

// Replaces the DM, the cells and the ids by those of the patch.
static GfErrorCode Migrate(GfContext context, DM *dm, GfRecords *cells, PetscInt **ids)
{
  GF_PETSC_RELEASED DM old = *dm;
  GF_PETSC_RELEASED PetscSF migration = NULL, of_cells = NULL;
  GF_FREED PetscInt *old_ids = *ids, *roots = NULL;
  GF_SCOPED(GfRecordsClear) GfRecords old_cells = *cells;
  PetscInt point_count, start, end;
  *dm = NULL;
  *ids = NULL;
  *cells = (GfRecords){cells->size};
  GfPetsc(Partition(GfPrefixFor(context, "mesh").text, old, &migration, dm));
  GfPetsc(DMPlexGetChart(*dm, NULL, &point_count));
  GfPetsc(DMPlexGetHeightStratum(*dm, 0, &start, &end));
  GfAllocate(point_count, ids);
  GfCall(GfBroadcast(migration, sizeof(PetscInt), old_ids, *ids));
  GfAllocate(old_cells.count, &roots);
  for (int c = 0; c < old_cells.count; c++) roots[c] = c;
  GfPetsc(PetscSFCreateEmbeddedRootSF(migration, old_cells.count, roots, &of_cells));
  GfCall(GfAllocateBytes(end, cells->size, &cells->items));
  cells->count = cells->capacity = (int)end;
  return GfBroadcast(of_cells, cells->size, old_cells.items, cells->items);
}

static GfErrorCode FindOwned(const GfMesh *mesh, GfPatch *patch)
{
  PetscSF forest;
  PetscInt count = 0;
  const PetscInt *ghosts = NULL;
  GfPetsc(DMPlexGetChart(mesh->dm, NULL, &patch->point_count));
  GfAllocate(patch->point_count, &patch->is_owned);
  GfPetsc(DMGetPointSF(mesh->dm, &forest));
  if (mesh->context->size > 1) GfPetsc(PetscSFGetGraph(forest, NULL, &count, &ghosts, NULL));
  for (PetscInt point = 0; point < patch->point_count; point++) patch->is_owned[point] = true;
  for (PetscInt n = 0; n < count; n++) patch->is_owned[ghosts ? ghosts[n] : n] = false;
  return GF_SUCCESS;
}

// Walks down from a point of a cell, and notes each point under the set of the cell's corners that it has.
static PetscErrorCode Descend(DM dm, const PetscInt *ids, const GfDraftCell *cell, int dimension, PetscInt point,
                              PetscInt by_corners[], int *corners)
{
  const PetscInt *cone;
  *corners = 0;
  if (dimension == 0) {
    int corner = 0;
    while (cell->ids[corner] != ids[point]) corner++;
    *corners = 1 << corner;
  } else {
    PetscCall(DMPlexGetCone(dm, point, &cone));
    for (int n = 0, below; n <= dimension; n++) {
      PetscCall(Descend(dm, ids, cell, dimension - 1, cone[n], by_corners, &below));
      *corners |= below;
    }
  }
  by_corners[*corners] = point;
  return 0;
}

static void ListSideIds(const GfMesh *mesh, const GfPatch *patch, int face, PetscInt ids[3])
{
  for (int i = 0; i < mesh->simplex->dimension; i++)
    ids[i] = patch->cells[GfCellOf(face)].ids[mesh->simplex->sides[GfSideOf(face)][i]];
}

// `first` is one more than the face that was the first on a point of the DM.
static GfErrorCode Meet(const GfPatch *patch, int face, int *first, GfMesh *mesh)
{
  const int other = *first - 1, dimension = mesh->simplex->dimension;
  PetscInt own_ids[3], other_ids[3];
  mesh->neighbors[face] = other < 0 ? GF_OUTSIDE : other;
  if (other < 0) {
    *first = face + 1;
    return GF_SUCCESS;
  }
  ListSideIds(mesh, patch, face, own_ids);
  ListSideIds(mesh, patch, other, other_ids);
  const double *corner = patch->cells[GfCellOf(face)].points[mesh->simplex->sides[GfSideOf(face)][0]];
  GfCheckArgument(mesh->neighbors[other] < 0 && !GfTurnAlike(dimension, own_ids, other_ids), "cells overlap at %s",
                  GfPointText(dimension, corner).text);
  mesh->neighbors[other] = face;
  return GF_SUCCESS;
}

static GfErrorCode ReadCell(const PetscInt *ids, int cell, PetscInt point, int *first_faces, GfPatch *patch,
                            GfMesh *mesh)
{
  const GfSimplex *simplex = mesh->simplex;
  PetscInt by_corners[1 << GF_MOST_CORNERS], *points = patch->points + (size_t)cell * simplex->nodes;
  int corners;
  GfPetsc(Descend(mesh->dm, ids, &patch->cells[cell], simplex->dimension, point, by_corners, &corners));
  for (int i = 0; i < simplex->corners; i++) points[i] = by_corners[1 << i];
  for (int e = 0; e < simplex->nodes - simplex->corners; e++)
    points[simplex->corners + e] = by_corners[1 << GfEdgeEnds[e][0] | 1 << GfEdgeEnds[e][1]];
  for (int side = 0; side < simplex->corners; side++) {
    corners = 0;
    for (int i = 0; i < simplex->dimension; i++) corners |= 1 << simplex->sides[side][i];
    GfCall(Meet(patch, GF_MOST_CORNERS * cell + side, &first_faces[by_corners[corners]], mesh));
  }
  return GF_SUCCESS;
}

static GfErrorCode ReadCells(const GfRecords *cells, const PetscInt *ids, GfPatch *patch, GfMesh *mesh)
{
  GF_FREED PetscInt *order = NULL;
  GF_FREED int *first_faces = NULL;
  const GfDraftCell *items = cells->items;
  const int count = mesh->cell_count = cells->count;
  GfAllocate(count, &order);
  GfAllocate(patch->point_count, &first_faces);
  GfAllocate(count, &patch->cells);
  GfAllocate((size_t)count * mesh->simplex->nodes, &patch->points);
  GfAllocate(count, &mesh->cell_numbers);
  GfAllocate(count, &mesh->is_own);
  GfAllocate((size_t)count * GF_MOST_CORNERS, &mesh->neighbors);
  for (int c = 0; c < count; c++) {
    order[c] = c;
    mesh->cell_numbers[c] = (PetscInt)items[c].key;
  }
  GfPetsc(PetscSortIntWithArray(count, mesh->cell_numbers, order));
  for (int c = 0; c < count; c++) {
    patch->cells[c] = items[order[c]];
    mesh->is_own[c] = patch->is_owned[order[c]];
    if (mesh->simplex->corners < GF_MOST_CORNERS) mesh->neighbors[GF_MOST_CORNERS * (c + 1) - 1] = GF_UNSEEN;
    GfCall(ReadCell(ids, c, order[c], first_faces, patch, mesh));
  }
  return GF_SUCCESS;
}

static void ReleaseLayout(PetscLayout *layout)
{
  (void)GfPetscTry(PetscLayoutDestroy(layout));
}

GfErrorCode GfConnectNaturals(GfContext context, PetscInt total, PetscInt owned, const PetscInt owned_naturals[],
                              const PetscInt owned_places[], PetscInt ghosts, const PetscInt ghost_naturals[],
                              const PetscInt ghost_places[], PetscSF *forest)
{
  GF_SCOPED(ReleaseLayout) PetscLayout layout = NULL;
  GF_PETSC_RELEASED PetscSF of_owned = NULL, of_ghosts = NULL;
  GF_FREED PetscSFNode *owners = NULL, *directory = NULL, *sources = NULL;
  PetscInt size;
  if (context->size == 1) return GF_SUCCESS;
  GfPetsc(PetscLayoutCreateFromSizes(context->comm, PETSC_DECIDE, total, 1, &layout));
  GfPetsc(PetscLayoutGetLocalSize(layout, &size));
  GfAllocate(owned, &owners);
  GfAllocate(size, &directory);
  GfAllocate(ghosts, &sources);
  for (PetscInt n = 0; n < owned; n++) owners[n] = (PetscSFNode){context->rank, owned_places ? owned_places[n] : n};
  GfPetsc(PetscSFCreate(context->comm, &of_owned) || PetscSFCreate(context->comm, &of_ghosts));
  GfPetsc(PetscSFSetGraphLayout(of_owned, layout, owned, NULL, PETSC_COPY_VALUES, owned_naturals));
  GfPetsc(PetscSFSetGraphLayout(of_ghosts, layout, ghosts, NULL, PETSC_COPY_VALUES, ghost_naturals));
  GfPetsc(PetscSFReduceBegin(of_owned, MPIU_2INT, owners, directory, MPI_REPLACE));
  GfPetsc(PetscSFReduceEnd(of_owned, MPIU_2INT, owners, directory, MPI_REPLACE));
  GfCall(GfBroadcast(of_ghosts, sizeof(PetscSFNode), directory, sources));
  GfPetsc(PetscSFCreate(context->comm, forest));
  GfPetsc(PetscSFSetGraph(*forest, owned + ghosts, ghosts, (PetscInt *)ghost_places, PETSC_COPY_VALUES, sources,
                          PETSC_COPY_VALUES));
  return GF_SUCCESS;
}

// Only a cell's owner can tell the rim of the mesh from that of the patch.
static GfErrorCode ConnectCells(GfMesh *mesh)
{
  GF_FREED PetscInt *naturals = NULL, *places = NULL;
  GF_FREED int *owners_neighbors = NULL;
  const size_t faces = (size_t)GF_MOST_CORNERS * mesh->cell_count;
  PetscInt owned = 0;
  GfAllocate(mesh->cell_count, &naturals);
  GfAllocate(mesh->cell_count, &places);
  for (int c = 0; c < mesh->cell_count; c++) owned += mesh->is_own[c];
  PetscInt next[] = {owned, 0}; // of the ghosts, and of its own
  for (int c = 0; c < mesh->cell_count; c++) {
    const PetscInt n = next[mesh->is_own[c]]++;
    naturals[n] = mesh->cell_numbers[c];
    places[n] = c;
  }
  GfCall(GfConnectNaturals(mesh->context, mesh->cell_total, owned, naturals, places, mesh->cell_count - owned,
                           naturals + owned, places + owned, &mesh->ghost_cells));
  GfAllocate(faces, &owners_neighbors);
  memcpy(owners_neighbors, mesh->neighbors, sizeof(int) * faces);
  GfCall(GfBroadcast(mesh->ghost_cells, GF_MOST_CORNERS * sizeof(int), owners_neighbors, owners_neighbors));
  for (size_t face = 0; face < faces; face++)
    if (mesh->neighbors[face] == GF_OUTSIDE && owners_neighbors[face] >= 0) mesh->neighbors[face] = GF_UNSEEN;
  return GF_SUCCESS;
}

GfErrorCode GfMeshDistribute(GfDraft *draft, GfMesh *mesh, GfPatch *patch)
{
  GF_FREED PetscInt *ids = NULL;
  GfCall(Build(mesh->context, draft, &mesh->dm, &ids));
  if (mesh->context->size > 1) GfCall(Migrate(mesh->context, &mesh->dm, &draft->cells, &ids));
  GfCall(FindOwned(mesh, patch));
  GfCall(GfAgree(mesh->context, ReadCells(&draft->cells, ids, patch, mesh)));
  GfRecordsClear(&draft->cells);
  return ConnectCells(mesh);
}
