#include "model/stokes/tangent.h"
#include "model/stokes/strain.h"

void GfTangentClear(GfTangent *tangent)
{
  free(tangent->cells);
  free(tangent->factors);
  *tangent = (GfTangent){0};
}

GfErrorCode GfRheologyStress(const GfRheology *rheology, GfPlanes *stress)
{
  GfLattice *lattice = rheology->mixture.lattice;
  GfCall(GfPlanesCreateFor(lattice, GF_TENSOR, stress));
  for (int c = 0; c < stress->layout.count; c++) {
    const GfRange sites = GfOwned(lattice, stress->layout.locations[c]);
    const double *viscosity = rheology->viscosity.p[GfPlaneOf(lattice, c)], *memory = rheology->memory.p[c];
    GF_FOR_SITES (site, lattice, sites)
      stress->p[c][site.at] = 2 * viscosity[site.at] * rheology->strain.p[c][site.at] + (memory ? memory[site.at] : 0);
  }
  return GfPlanesExchange(stress, 1);
}

static void ListSites(GfTangent *tangent)
{
  const GfLattice *lattice = tangent->lattice;
  for (int c = 0; c < lattice->normals; c++) tangent->components[tangent->site_count++] = c;
  for (int b = 1; b < lattice->dimension; b++)
    for (int a = 0; a < b; a++)
      for (int k = 0; k < 4; k++) {
        tangent->components[tangent->site_count] = lattice->normals + GF_SHEAR(a, b);
        tangent->offsets[tangent->site_count++] = GfShift(lattice, GfShift(lattice, (GfSite){0}, a, k & 1), b, k >> 1);
      }
}

static GfSite SiteOf(const GfTangent *tangent, GfSite cell, int s)
{
  const GfSite *offset = &tangent->offsets[s];
  return (GfSite){{cell.i[0] + offset->i[0], cell.i[1] + offset->i[1], cell.i[2] + offset->i[2]}, cell.at + offset->at};
}

// The derivative of the logarithm of a material's viscosity on an edge by that in a cell, whose corner k the edge is.
static double EdgeSlope(const GfRheology *rheology, int m, int plane, GfSite cell, int k, GfSite edge)
{
  const GfPlanes *viscosity = &rheology->responses[m].viscosity;
  const double ratio = viscosity->p[0][cell.at] / viscosity->p[plane][edge.at];
  double weights[4];
  const double total = GfWeighCells(rheology, m, plane, edge, weights);
  return weights[3 - k] / total *
         (rheology->mean == GF_MEAN_HARMONIC    ? 1 / ratio
          : rheology->mean == GF_MEAN_GEOMETRIC ? 1
                                                : ratio);
}

typedef struct {
  const GfRheology *rheology;
  const GfPlanes *weights, *dual, *stress;
  double share;
} Terms;

static void FillTerm(const Terms *terms, const GfTangent *tangent, int m, GfSite cell, double *factors)
{
  const GfRheology *rheology = terms->rheology;
  const GfBehavior *response = &rheology->responses[m];
  const GfLattice *lattice = tangent->lattice;
  // A dual stress beyond the present one would make the matrix indefinite.
  const double excess = terms->dual ? GfTensorMagnitude(terms->dual, cell) / GfTensorMagnitude(terms->stress, cell) : 0;
  for (int s = 0; s < tangent->site_count; s++) {
    const int c = tangent->components[s], l = GfPlaneOf(lattice, c);
    const GfSite site = SiteOf(tangent, cell, s);
    const double weight = GfWeightAt(response, l, site.at), viscosity = response->viscosity.p[l][site.at];
    const bool is_on_pole = GfHasPoles(lattice) && GfVolume(lattice, terms->weights->layout.locations[l], site) == 0;
    if (terms->weights->p[l][site.at] == 0 && !is_on_pole) continue; // a wall with a traction
    factors[s] = response->results.p[GF_STRAIN_SLOPE][cell.at] * GfTrialOf(rheology, m)->p[c][site.at] / (l ? 4 : 2);
    if (weight == 0 || viscosity == 0) continue;
    const double layering = rheology->layering.lattice ? rheology->layering.p[l][site.at] : 0;
    double stress = GfMaterialStress(rheology, m, c, site.at);
    if (layering > 0) stress += layering * (GfRockStress(rheology, c, site.at) - stress);
    if (terms->dual) {
      const double share = viscosity / rheology->viscosity.p[l][site.at];
      stress += (share + layering * (1 / GfRockAt(&rheology->mixture, l, site.at) - share)) *
                (terms->dual->p[c][site.at] / (excess > 1 ? excess : 1) - terms->stress->p[c][site.at]);
    }
    factors[tangent->site_count + s] =
        terms->share * weight * stress * (l ? EdgeSlope(rheology, m, l, cell, (s - lattice->normals) % 4, site) : 1);
  }
  factors[2 * tangent->site_count] =
      response->results.p[GF_PRESSURE_SLOPE][cell.at] * GfPressureFactor(&rheology->mixture, cell.at);
}

static bool HasTerm(const GfBehavior *response, GfSite cell)
{
  return response->results.p[GF_STRAIN_SLOPE][cell.at] != 0 || response->results.p[GF_PRESSURE_SLOPE][cell.at] != 0;
}

GfErrorCode GfTangentCreate(const GfRheology *rheology, const GfPlanes *weights, const GfPlanes *dual, double share,
                            GfTangent *tangent)
{
  GfLattice *lattice = rheology->mixture.lattice;
  const GfRange cells = GfOwned(lattice, GF_CELL);
  GF_PLANES stress = {0};
  const Terms terms = {rheology, weights, dual, &stress, share};
  size_t count = 0;
  GfTangentClear(tangent);
  *tangent = (GfTangent){lattice, rheology->datum};
  ListSites(tangent);
  const size_t width = 2 * tangent->site_count + 1;
  if (dual) GfCall(GfRheologyStress(rheology, &stress));
  for (int m = 0; m < rheology->mixture.count; m++)
    GF_FOR_SITES (cell, lattice, cells) count += HasTerm(&rheology->responses[m], cell);
  GfAllocate(count, &tangent->cells);
  GfAllocate(count * width, &tangent->factors);
  for (int m = 0; m < rheology->mixture.count; m++)
    GF_FOR_SITES (cell, lattice, cells) {
      if (!HasTerm(&rheology->responses[m], cell)) continue;
      FillTerm(&terms, tangent, m, cell, tangent->factors + width * tangent->count);
      tangent->cells[tangent->count++] = cell;
    }
  return GF_SUCCESS;
}

GfErrorCode GfTangentStress(const GfTangent *tangent, const GfPlanes *strain, const GfPlanes *pressure,
                            GfPlanes *stress)
{
  const int sites = tangent->site_count;
  const double *factors = tangent->factors;
  double top = 0;
  if (tangent->datum) GfCall(GfMeanAtTop(pressure, &top));
  GfCall(GfPlanesCreateFor(tangent->lattice, GF_TENSOR, stress));
  for (PetscInt n = 0; n < tangent->count; n++, factors += 2 * sites + 1) {
    const ptrdiff_t at = tangent->cells[n].at;
    double change = factors[2 * sites] * (pressure->p[0][at] - top * GfPressureFromTopAt(tangent->datum, at));
    for (int s = 0; s < sites; s++)
      change += factors[s] * strain->p[tangent->components[s]][at + tangent->offsets[s].at];
    for (int s = 0; s < sites; s++)
      stress->p[tangent->components[s]][at + tangent->offsets[s].at] += factors[sites + s] * change;
  }
  GfCall(GfPlanesCollect(stress, 1));
  return GfPlanesExchange(stress, 1);
}

GfErrorCode GfTangentApply(const GfTangent *tangent, const GfPlanes *velocity, const GfPlanes *pressure,
                           GfPlanes *force)
{
  GF_PLANES strain = {0}, stress = {0};
  GfCall(GfPlanesCreateFor(tangent->lattice, GF_TENSOR, &strain));
  GfStrainRate(velocity, &strain);
  GfCall(GfTangentStress(tangent, &strain, pressure, &stress));
  GfWeigh(&stress);
  GfStressLoads(&stress, force);
  return GF_SUCCESS;
}

PetscInt GfTangentRowLength(const GfLattice *lattice)
{
  return lattice->dimension == 2 ? 48 : 240;
}

// A term as two vectors over its unknowns.
enum { MOST_UNKNOWNS = 40 };
typedef struct {
  int count;
  PetscInt indices[MOST_UNKNOWNS];
  double rows[MOST_UNKNOWNS], columns[MOST_UNKNOWNS];
} Outer;

static void AddToOuter(PetscInt index, double row, double column, Outer *outer)
{
  int k = 0;
  while (k < outer->count && outer->indices[k] != index) k++;
  outer->count = GfMax(outer->count, k + 1);
  outer->indices[k] = index;
  outer->rows[k] += row;
  outer->columns[k] += column;
}

PetscErrorCode GfTangentAssemble(const GfTangent *tangent, const GfPlanes *faces, const GfPlanes *cells, Mat matrix)
{
  const GfLattice *lattice = tangent->lattice;
  const GfLayout tensor = GfLayoutOf(lattice, GF_TENSOR);
  const GfPlanes unread = {.lattice = tangent->lattice,
                           .p = {cells->p[0], cells->p[0], cells->p[0], cells->p[0]}}; // as weights
  const int sites = tangent->site_count;
  const double *factors = tangent->factors;
  for (PetscInt n = 0; n < tangent->count; n++, factors += 2 * sites + 1) {
    Outer outer = {0};
    double products[MOST_UNKNOWNS * MOST_UNKNOWNS];
    for (int s = 0; s < sites; s++) {
      const int c = tangent->components[s];
      const GfSite site = SiteOf(tangent, tangent->cells[n], s);
      const double row = factors[sites + s] * GfVolume(lattice, tensor.locations[c], site);
      const double column = factors[s] / (c < lattice->normals ? 1 : 2); // a list of shear is of twice the rate
      GfStrain strain;
      PetscInt indices[6];
      double parts[6];
      GfListStrain(&unread, faces, c, site, &strain);
      const int count = GfNumberStrain(&strain, faces, indices, parts);
      for (int k = 0; k < count; k++) AddToOuter(indices[k], row * parts[k], column * parts[k], &outer);
    }
    if (factors[2 * sites] != 0)
      AddToOuter((PetscInt)cells->p[0][tangent->cells[n].at] - 1, 0, factors[2 * sites], &outer);
    for (int i = 0; i < outer.count; i++)
      for (int j = 0; j < outer.count; j++) products[i * outer.count + j] = outer.rows[i] * outer.columns[j];
    PetscCall(MatSetValues(matrix, outer.count, outer.indices, outer.count, outer.indices, products, ADD_VALUES));
  }
  return 0;
}
