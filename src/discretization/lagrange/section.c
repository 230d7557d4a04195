// The mesh's DMPlex with a section that is a variable's layout.
#include "discretization/lagrange/lagrange.h"
#include <petscdmplex.h>

// The points of the nodes in their order, and then the others.
static GfErrorCode CreateOrder(const GfMesh *mesh, PetscInt size, IS *order)
{
  GF_FREED PetscInt *points = NULL;
  GF_FREED bool *is_listed = NULL;
  PetscInt count = 0;
  GfAllocate(size, &points);
  GfAllocate(size, &is_listed);
  for (; count < mesh->nodes->count; count++) is_listed[points[count] = mesh->dm_points[count]] = true;
  for (PetscInt point = 0; point < size; point++)
    if (!is_listed[point]) points[count++] = point;
  GfPetsc(ISCreateGeneral(PETSC_COMM_SELF, size, points, PETSC_COPY_VALUES, order));
  return GF_SUCCESS;
}

GfErrorCode GfLagrangeCreateDM(const GfSpace *space, DM *dm)
{
  const GfMesh *mesh = GfLagrangeOf(space)->mesh;
  const GfNodes *nodes = GfLagrangeOf(space)->nodes;
  GF_PETSC_RELEASED PetscSection section = NULL;
  GF_PETSC_RELEASED IS order = NULL;
  GF_FREED int *counts = NULL; // of the values on each node of the mesh
  PetscInt size;
  GfAllocate(mesh->nodes->count, &counts);
  for (int n = 0; n < nodes->owned; n++) counts[nodes->bases[n]] += space->components;
  GfCall(GfBroadcast(mesh->nodes->ghosts, sizeof(int), counts, counts));
  GfPetsc(DMPlexGetChart(mesh->dm, NULL, &size));
  GfCall(CreateOrder(mesh, size, &order));
  GfPetsc(PetscSectionCreate(mesh->context->comm, &section));
  GfPetsc(PetscSectionSetChart(section, 0, size));
  GfPetsc(PetscSectionSetPermutation(section, order));
  for (int n = 0; n < mesh->nodes->count; n++) GfPetsc(PetscSectionSetDof(section, mesh->dm_points[n], counts[n]));
  GfPetsc(PetscSectionSetUp(section));
  GfPetsc(DMClone(mesh->dm, dm));
  GfPetsc(DMSetLocalSection(*dm, section));
  return GF_SUCCESS;
}
