// Tetrahedra that fill a corner. With three faces on walls, all their velocities are given, and nothing would determine
// the pressure at the apex. Its row is handed to the other three corners, so that no mass is lost, and it gets the
// pressure that the force would cause in a fluid at rest.
#include "model/navier_stokes/navier_stokes.h"

static const char V[] = "velocity", P[] = "pressure";

GfErrorCode GfFluidFindApexes(const GfElements *elements, GfFluid *self)
{
  const GfMesh *mesh = elements->mesh;
  const GfUnknown *velocity = &elements->unknowns[0];
  GF_FREED unsigned char *held = NULL; // of each cell, a bit for each side
  GfFree(&self->apexes);
  if (mesh->simplex->dimension < 3) return GF_SUCCESS;
  GfAllocate(mesh->cell_count, &held);
  for (int b = 0; b <= elements->boundary_count; b++) {
    const GfConstraint constraint = GfConditionOn(elements, velocity, b).constraint;
    for (int n = 0; n < velocity->faces[b].count && GfHolds(constraint) && constraint != GF_CONSTRAINT_SLIDING; n++)
      held[GfCellOf(velocity->faces[b].items[n])] |= 1U << GfSideOf(velocity->faces[b].items[n]);
  }
  for (int cell = 0; cell < mesh->cell_count; cell++)
    for (int side = 0; side < GF_MOST_CORNERS; side++) {
      enum { ALL_SIDES = 15, SUM_OF_CORNERS = 0 + 1 + 2 + 3 };
      const int *base = mesh->simplex->sides[side];
      if (held[cell] != (ALL_SIDES ^ 1 << side)) continue;
      if (!self->apexes) {
        GfAllocate(mesh->cell_count, &self->apexes);
        memset(self->apexes, -1, sizeof(int) * mesh->cell_count);
      }
      self->apexes[cell] = SUM_OF_CORNERS - base[0] - base[1] - base[2];
    }
  return GF_SUCCESS;
}

// From the centre of the base: to the apex, and to point n. Returns whether its cell has an apex.
static bool MeasureCorner(GfBatch batch, const GfFluid *self, int n, GfPoint rise, GfPoint offset)
{
  const GfGeometry *geometry = batch->geometry;
  const int lane = n % GF_LANES, apex = self->apexes[batch->cells[lane]];
  for (int a = 0; a < 3 && apex >= 0; a++) {
    double base = 0, place = 0;
    for (int i = 0; i < GF_MOST_CORNERS; i++) {
      base += i == apex ? 0 : geometry->offsets[a][i][lane] / 3;
      place += geometry->tables[0].at[n / GF_LANES][0][i] * geometry->offsets[a][i][lane];
    }
    rise[a] = geometry->offsets[a][apex][lane] - base;
    offset[a] = place - base;
  }
  return apex >= 0;
}

static bool HasApex(GfBatch batch, const GfFluid *self)
{
  for (int lane = 0; lane < batch->lanes && self->apexes; lane++)
    if (self->apexes[batch->cells[lane]] >= 0) return true;
  return false;
}

GfErrorCode GfFluidMendApexes(GfBatch batch, const GfFluid *self, const GfFlow *flow)
{
  const double *gradient;
  double *mass, *flux;
  GfPoint rise, offset;
  if (!HasApex(batch, self)) return GF_SUCCESS;
  GfCall(GfBatchGetVariable(batch, P, 0, GF_PART_GRADIENT, &gradient));
  GfCall(GfBatchGetTerm(batch, P, GF_PART_VALUE, &mass));
  GfCall(GfBatchGetTerm(batch, P, GF_PART_GRADIENT, &flux));
  for (int n = 0; n < flow->count; n++) {
    double excess = 0;
    if (!MeasureCorner(batch, self, n, rise, offset)) continue;
    for (int a = 0; a < 3; a++) excess += rise[a] * (gradient[a * flow->count + n] - flow->force[a][n]);
    for (int a = 0; a < 3; a++)
      flux[a * flow->count + n] = -mass[n] * offset[a] - rise[a] * excess / flow->viscosity[n];
  }
  return GF_SUCCESS;
}

GfErrorCode GfFluidMendApexTangents(GfBatch batch, const GfFluid *self, const GfFlow *flow)
{
  double *by_velocity, *by_pressure;
  GfPoint rise, offset;
  if (!HasApex(batch, self)) return GF_SUCCESS;
  GfCall(GfBatchGetTangent(batch, P, GF_PART_GRADIENT, V, 0, GF_PART_GRADIENT, &by_velocity));
  GfCall(GfBatchGetTangent(batch, P, GF_PART_GRADIENT, P, 0, GF_PART_GRADIENT, &by_pressure));
  for (int n = 0; n < flow->count; n++) {
    if (!MeasureCorner(batch, self, n, rise, offset)) continue;
    for (int a = 0; a < 3; a++)
      for (int c = 0; c < 3; c++) {
        by_velocity[((a * 3 + c) * 3 + c) * flow->count + n] = offset[a];
        by_pressure[(a * 3 + c) * flow->count + n] = -rise[a] * rise[c] / flow->viscosity[n];
      }
  }
  return GF_SUCCESS;
}
