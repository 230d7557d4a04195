// Handing out the PETSc objects of a field.
#include "discretization/field.h"
#include <geoflow/petsc.h>

GfErrorCode GfFieldGetVec(GfField field, Vec *vec)
{
  GF_ENTRY;
  GfCheckField(field);
  GfCheckPointer(vec);
  GfCall(GfFieldVec(field, vec));
  GfFieldRoot(field)->is_exposed = true;
  GfFieldWrite(field); // the values may have changed through another Vec on them
  return GF_SUCCESS;
}

GfErrorCode GfFieldGetDM(GfField variable, DM *dm)
{
  GF_ENTRY;
  GfCheckVariable(variable);
  GfCheckPointer(dm);
  GfSpace *space = variable->space;
  GfRequire(space->methods->create_dm, GF_ERROR_UNSUPPORTED, "\"%s\" has no DM; use its Vec alone", variable->name);
  if (!space->dm) GfCall(space->methods->create_dm(space, &space->dm));
  *dm = space->dm;
  return GF_SUCCESS;
}

GfErrorCode GfFieldCreateIS(GfField field, const char *name, IS *indices)
{
  GF_ENTRY;
  GfField variable;
  Vec vec;
  PetscInt start;
  GfCall(GfFieldGetVariable(field, name, &variable));
  GfCheckPointer(indices);
  GfCall(GfFieldVec(field, &vec));
  GfPetsc(VecGetOwnershipRange(vec, &start, NULL));
  GfPetsc(
      ISCreateStride(GfContextOf(field)->comm, variable->size, start + variable->offset - field->offset, 1, indices));
  return GF_SUCCESS;
}
