// The strain rates of stencil.h as lists of coefficients, for the methods that need the entries of the viscous operator.
// That operator is the sum over all sites and components of `weight s s^T`, with `s` such a list.
#ifndef GF_MODEL_STOKES_STRAIN_H
#define GF_MODEL_STOKES_STRAIN_H

#include "discretization/staggered/stencil.h"
#include <petscmat.h>

// Two faces of one component that are neighbours along an axis.
typedef struct {
  int component, along;
  GfSite faces[2];
  double factors[2];
} GfFacePair;

typedef struct {
  double weight;
  int count;
  GfFacePair pairs[3];
} GfStrain;

// Whether the pair has a face at each end of a periodic axis.
GF_INLINE bool GfCrossesSeam(const GfLattice *lattice, const GfFacePair *pair)
{
  const GfAxis *axis = &lattice->axes[pair->along];
  return axis->periodic && (axis->start + pair->faces[1].i[pair->along]) % axis->cells == 0;
}

// Faces on which `marks` is zero get no factor.
GF_INLINE void GfAddPair(const GfPlanes *marks, int component, int along, GfSite lower, double below, double above,
                         GfStrain *strain)
{
  const GfSite upper = GfShift(marks->lattice, lower, along, 1);
  const double *mark = marks->p[component];
  strain->pairs[strain->count++] = (GfFacePair){
      component, along, {lower, upper}, {mark[lower.at] != 0 ? below : 0, mark[upper.at] != 0 ? above : 0}};
}

GF_INLINE void GfListNormalStrain(const GfPlanes *marks, int c, GfSite cell, GfStrain *strain)
{
  const GfLattice *lattice = marks->lattice;
  for (int a = lattice->is_curved ? 0 : c; a <= c && a < lattice->dimension; a++) {
    const GfMetric *m = &lattice->axes[a].metric;
    const int i = cell.i[a];
    const double scale = GfInverseScale(lattice, GF_CELL, a, cell), hoop = scale * lattice->hoop[a][c];
    if (a == c)
      GfAddPair(marks, a, a, cell, -scale * m->inverse_length[0][i], scale * m->inverse_length[0][i], strain);
    else
      GfAddPair(marks, a, a, cell, hoop * m->bend[0][i], hoop * m->bend[1][i], strain);
  }
}

// Component a varying along b.
GF_INLINE void GfListShearPart(const GfPlanes *marks, int a, int b, GfSite edge, GfStrain *strain)
{
  const GfLattice *lattice = marks->lattice;
  const GfMetric *m = &lattice->axes[b].metric;
  const int i = edge.i[b];
  const double scale = GfInverseScale(lattice, GF_EDGE(a, b), b, edge);
  const GfSite lower = GfShift(lattice, edge, b, -1);
  if (lattice->is_curved && b < a)
    GfAddPair(marks, a, b, lower, scale * m->twist[0][i], scale * m->twist[1][i], strain);
  else
    GfAddPair(marks, a, b, lower, -scale * m->inverse_length[1][i], scale * m->inverse_length[1][i], strain);
}

// Component c, in the order of a tensor's layout, at a site of its location.
GF_INLINE void GfListStrain(const GfPlanes *weights, const GfPlanes *marks, int c, GfSite site, GfStrain *strain)
{
  const int shear = c - weights->lattice->normals;
  strain->count = 0;
  strain->weight = weights->p[shear < 0 ? 0 : 1 + shear][site.at];
  if (shear < 0) {
    GfListNormalStrain(marks, c, site, strain);
    return;
  }
  const int a = shear / 2, b = 1 + (shear > 0);
  GfListShearPart(marks, a, b, site, strain);
  GfListShearPart(marks, b, a, site, strain);
}

// What enters a cell, which is its row of G^T.
GF_INLINE void GfListInflow(const GfPlanes *marks, GfSite cell, GfStrain *inflow)
{
  const GfLattice *lattice = marks->lattice;
  inflow->count = 0;
  for (int a = 0; a < lattice->dimension; a++)
    GfAddPair(marks, a, a, cell, GfArea(lattice, GF_FACE(a), a, cell),
              -GfArea(lattice, GF_FACE(a), a, GfShift(lattice, cell, a, 1)), inflow);
}

// Lists the faces that have a number, from 1, by that number less one. Returns how many there are.
GF_INLINE int GfNumberStrain(const GfStrain *strain, const GfPlanes *numbers, PetscInt indices[6], double factors[6])
{
  int count = 0;
  for (int p = 0; p < strain->count; p++)
    for (int side = 0; side < 2; side++) {
      const GfFacePair *pair = &strain->pairs[p];
      const double number = numbers->p[pair->component][pair->faces[side].at];
      if (number == 0) continue;
      indices[count] = (PetscInt)number - 1;
      factors[count++] = pair->factors[side];
    }
  return count;
}

GF_INLINE PetscErrorCode GfAddStrainToMatrix(const GfStrain *strain, const GfPlanes *numbers, Mat matrix)
{
  PetscInt indices[6];
  double factors[6], products[36];
  const int count = GfNumberStrain(strain, numbers, indices, factors);
  for (int i = 0; i < count; i++)
    for (int j = 0; j < count; j++) products[i * count + j] = strain->weight * (factors[i] * factors[j]);
  return count ? MatSetValues(matrix, count, indices, count, indices, products, ADD_VALUES) : 0;
}

#endif
