// A distributed DMPlex whose section is a variable's layout. It has each rank's patch, with straight sides.
#include "discretization/lagrange/lagrange.h"
#include <petscdmplex.h>

// The points are the patch's cells, then its vertices, then its edges.
static PetscErrorCode SetTopology(const GfLagrange *patch, const PetscInt *points, DM dm)
{
  PetscCall(DMPlexSetChart(dm, 0, patch->cell_count + patch->node_count));
  for (int cell = 0; cell < patch->cell_count; cell++) PetscCall(DMPlexSetConeSize(dm, cell, 3));
  for (int n = 0; n < patch->node_count; n++)
    PetscCall(DMPlexSetConeSize(dm, points[n], patch->node_numbers[n] < patch->mesh->vertex_count ? 0 : 2));
  PetscCall(DMSetUp(dm));
  for (int cell = 0; cell < patch->cell_count; cell++) {
    PetscInt edges[3], turns[3];
    for (int s = 0; s < 3; s++) {
      int nodes[3];
      GfPatchEdge(patch, patch->node_numbers[patch->cells[cell][3 + s]] - patch->mesh->vertex_count, nodes);
      edges[s] = points[nodes[2]];
      turns[s] = nodes[0] == patch->cells[cell][s] ? 0 : -1;
      PetscCall(DMPlexSetCone(dm, edges[s], (PetscInt[]){points[nodes[0]], points[nodes[1]]}));
    }
    PetscCall(DMPlexSetCone(dm, cell, edges));
    PetscCall(DMPlexSetConeOrientation(dm, cell, turns));
  }
  PetscCall(DMPlexSymmetrize(dm));
  return DMPlexStratify(dm);
}

// `count` values on the nodes that elements of that many nodes have, in the patch's order.
static PetscErrorCode CreateSection(const GfLagrange *patch, const PetscInt *order, int nodes, int count, DM dm,
                                    PetscSection *section)
{
  const PetscInt size = patch->cell_count + patch->node_count;
  IS permutation;
  PetscCall(PetscSectionCreate(PetscObjectComm((PetscObject)dm), section));
  PetscCall(PetscSectionSetChart(*section, 0, size));
  PetscCall(ISCreateGeneral(PETSC_COMM_SELF, size, order, PETSC_COPY_VALUES, &permutation));
  PetscCall(PetscSectionSetPermutation(*section, permutation));
  PetscCall(ISDestroy(&permutation));
  for (int n = 0; n < patch->node_count; n++)
    if (nodes == 6 || patch->node_numbers[n] < patch->mesh->vertex_count)
      PetscCall(PetscSectionSetDof(*section, order[n], count));
  return PetscSectionSetUp(*section);
}

// Each ghost learns its point on its owner, through the numbers of the whole mesh.
static GfErrorCode ConnectPoints(GfContext context, const GfLagrange *patch, const PetscInt *order, DM dm)
{
  const int size = patch->cell_count + patch->node_count, cells = patch->mesh->cell_count,
            total = cells + patch->mesh->vertex_count + patch->mesh->edge_count;
  GF_FREED PetscSFNode *owners = NULL, *sources = NULL;
  GF_FREED PetscInt *ghosts = NULL, *numbers = NULL;
  PetscInt count = 0;
  PetscSF forest;
  GfAllocate(total, &owners);
  GfAllocate(size, &numbers);
  GfAllocate(size, &sources);
  GfAllocate(size, &ghosts);
  for (int n = 0; n < size; n++) {
    const int cell = n - patch->node_count;
    numbers[order[n]] = cell < 0 ? cells + patch->node_numbers[n] : patch->cell_numbers[cell];
    if (cell < 0 ? n < patch->owned[context->rank][1] : GfOwnsCell(patch, cell))
      owners[numbers[order[n]]] = (PetscSFNode){context->rank, order[n]};
  }
  GfMpi(MPI_Allreduce(MPI_IN_PLACE, owners, 2 * total, MPIU_INT, MPI_SUM, context->comm));
  for (PetscInt point = 0; point < size; point++) {
    sources[count] = owners[numbers[point]];
    ghosts[count] = point;
    count += sources[count].rank != context->rank;
  }
  GfPetsc(DMGetPointSF(dm, &forest));
  GfPetsc(PetscSFSetGraph(forest, size, count, ghosts, PETSC_COPY_VALUES, sources, PETSC_COPY_VALUES));
  return GF_SUCCESS;
}

GfErrorCode GfLagrangeCreateDM(const GfSpace *space, DM *dm)
{
  const GfLagrange *patch = space->discretization->self;
  GfContext context = GfContextOf(space->discretization);
  GF_PETSC_RELEASED PetscSection values = NULL, places = NULL;
  GF_PETSC_RELEASED Vec coordinates = NULL;
  GF_FREED PetscInt *order = NULL; // the points of the nodes, then those of the cells
  PetscInt next = patch->cell_count, size;
  GfAllocate(patch->cell_count + patch->node_count, &order);
  for (int is_edge = 0; is_edge < 2; is_edge++)
    for (int n = 0; n < patch->node_count; n++)
      if ((patch->node_numbers[n] >= patch->mesh->vertex_count) == is_edge) order[n] = next++;
  for (int cell = 0; cell < patch->cell_count; cell++) order[patch->node_count + cell] = cell;
  GfPetsc(DMPlexCreate(context->comm, dm));
  GfPetsc(DMSetDimension(*dm, 2));
  GfPetsc(SetTopology(patch, order, *dm));
  GfCall(ConnectPoints(context, patch, order, *dm));
  GfPetsc(CreateSection(patch, order, patch->nodes, space->components, *dm, &values));
  GfPetsc(DMSetLocalSection(*dm, values));
  GfPetsc(CreateSection(patch, order, 3, 2, *dm, &places));
  GfPetsc(DMSetCoordinateSection(*dm, 2, places));
  GfPetsc(PetscSectionGetStorageSize(places, &size));
  GfPetsc(VecCreateSeq(PETSC_COMM_SELF, size, &coordinates));
  GfPetsc(VecSetBlockSize(coordinates, 2));
  for (int n = 0; n < patch->node_count; n++)
    GfPetsc(VecSetValuesSection(coordinates, places, order[n], patch->points[n], INSERT_VALUES));
  GfPetsc(DMSetCoordinatesLocal(*dm, coordinates));
  return GF_SUCCESS;
}
