// The Orr-Sommerfeld equation of each layer as two of second order, with the conditions that join the layers. Written
// in alpha and the frequency alpha c, one set of terms serves the temporal and the spatial problem. The method is
// Chebyshev collocation, and the interface conditions are those of Yih, J. Fluid Mech. 27 (1967).
#include "model/shear/shear.h"

// Relative jumps of U' and of mu U'' that are only the round-off of one and of two derivatives of a series.
static const double SAME_SHEAR = 1e-9, SAME_CURVATURE = 1e-7;

typedef struct {
  bool is_spatial;
  double reynolds, alpha, frequency;
  int nodes, size;
  double *terms[4][2]; // by columns
} Equations;

// A term is a number, times a power of alpha, times i and the frequency if it has those flags.
enum { ALPHA = 1, ALPHA2 = 2, ALPHA3 = 3, IMAGINARY = 4, FREQUENCY = 8 };

static void Add(const Equations *e, int row, int column, int kind, double value)
{
  const int alphas = kind & ALPHA3, frequencies = (kind & FREQUENCY) != 0;
  for (int k = 0; k < (e->is_spatial ? frequencies : alphas + frequencies); k++)
    value *= e->is_spatial ? e->frequency : e->alpha;
  e->terms[e->is_spatial ? alphas : frequencies][(kind & IMAGINARY) != 0][row + (size_t)column * e->size] += value;
}

// The same for the derivative at node i of the variable that begins at `first`.
static void AddSlope(const Equations *e, int row, const GfLayer *layer, int first, int i, int kind, double value)
{
  for (int j = 0; j <= layer->degree; j++)
    Add(e, row, first + layer->start + j, kind, value * layer->derivative[i * (layer->degree + 1) + j]);
}

// The base flow and its two derivatives at a node.
static void BaseFlow(const GfLayer *layer, const GfProfile *profile, int i, double u[3])
{
  const double lower = layer->positions[0], half = (layer->positions[layer->degree] - lower) / 2;
  double series[profile->degree + 1];
  memcpy(series, profile->flow, sizeof(double) * (profile->degree + 1));
  for (int order = 0; order < 3; order++) {
    u[order] = GfChebyshevSum(profile->degree, series, (layer->positions[i] - lower) / half - 1) / pow(half, order);
    GfChebyshevDifferentiate(profile->degree, series);
  }
}

static GfErrorCode AddInterior(const Equations *e, const GfLayer *layer, const GfProfile *profile)
{
  const int width = layer->degree + 1;
  const double inertia = e->reynolds * profile->density / profile->viscosity;
  GF_FREED double *second = NULL;
  GfAllocate(width, &second);
  for (int i = 1; i < layer->degree; i++) {
    const int psi = layer->start + i, phi = e->nodes + psi;
    double u[3];
    BaseFlow(layer, profile, i, u);
    memset(second, 0, sizeof(double) * width);
    for (int k = 0; k < width; k++)
      for (int j = 0; j < width; j++) second[j] += layer->derivative[i * width + k] * layer->derivative[k * width + j];
    for (int j = 0; j < width; j++) {
      Add(e, psi, psi - i + j, 0, second[j]);
      Add(e, phi, phi - i + j, 0, second[j]);
    }
    Add(e, psi, psi, ALPHA2, -1);
    Add(e, psi, phi, 0, -1);
    Add(e, phi, phi, ALPHA2, -1);
    Add(e, phi, phi, IMAGINARY | ALPHA, -inertia * u[0]);
    Add(e, phi, phi, IMAGINARY | FREQUENCY, inertia);
    Add(e, phi, psi, IMAGINARY | ALPHA, inertia * u[2]);
  }
  return GF_SUCCESS;
}

static void AddEnd(const Equations *e, const GfLayer *layer, int i, GfEnd end)
{
  const int psi = layer->start + i, phi = e->nodes + psi;
  if (end == GF_END_SINUOUS)
    AddSlope(e, psi, layer, 0, i, 0, 1);
  else
    Add(e, psi, psi, 0, 1);
  if (end == GF_END_VARICOSE)
    Add(e, phi, phi, 0, 1);
  else
    AddSlope(e, phi, layer, end == GF_END_WALL ? 0 : e->nodes, i, 0, 1);
}

// The four jumps take the rows of the two nodes that meet.
static void AddInterface(const Equations *e, const GfLayer *below, const GfProfile *profiles, int h)
{
  const int normal_speed = below[1].start - 1, tangential_speed = below[1].start,
            shear_stress = e->nodes + normal_speed, normal_stress = shear_stress + 1;
  double u[3], jumps[2] = {0}, sizes[2] = {0};
  for (int side = 0; side < 2; side++) {
    const GfLayer *layer = below + side;
    const int i = side ? 0 : layer->degree, psi = layer->start + i;
    const double sign = side ? 1 : -1, mu = sign * profiles[side].viscosity,
                 inertia = sign * e->reynolds * profiles[side].density;
    BaseFlow(layer, &profiles[side], i, u);
    for (int n = 0; n < 2; n++) {
      const double width = layer->positions[layer->degree] - layer->positions[0];
      jumps[n] += (n ? mu : sign) * u[n + 1];
      sizes[n] += (n ? fabs(mu) / width : 1) * (fabs(u[0]) / width + fabs(u[1]) + fabs(u[2]) * width);
    }
    Add(e, normal_speed, psi, 0, sign);
    AddSlope(e, tangential_speed, layer, 0, i, 0, sign);
    Add(e, tangential_speed, h, 0, -sign * u[1]);
    Add(e, shear_stress, e->nodes + psi, 0, mu);
    Add(e, shear_stress, psi, ALPHA2, 2 * mu);
    Add(e, shear_stress, h, 0, -mu * u[2]);
    AddSlope(e, normal_stress, layer, e->nodes, i, 0, mu);
    AddSlope(e, normal_stress, layer, 0, i, ALPHA2, -2 * mu);
    AddSlope(e, normal_stress, layer, 0, i, IMAGINARY | ALPHA, -inertia * u[0]);
    AddSlope(e, normal_stress, layer, 0, i, IMAGINARY | FREQUENCY, inertia);
    Add(e, normal_stress, psi, IMAGINARY | ALPHA, inertia * u[1]);
  }
  // An interface that nothing feels would add a mode that is only a line of dye.
  if (profiles[0].tension == 0 && fabs(jumps[0]) <= SAME_SHEAR * sizes[0] &&
      fabs(jumps[1]) <= SAME_CURVATURE * sizes[1]) {
    Add(e, h, h, 0, 1);
    return;
  }
  Add(e, normal_stress, h, IMAGINARY | ALPHA3, -profiles[0].tension);
  Add(e, h, h, ALPHA, u[0]);
  Add(e, h, h, FREQUENCY, -1);
  Add(e, h, below[1].start, ALPHA, -1);
}

static GfErrorCode AddLayers(const Equations *e, const GfChebyshev *chebyshev, const GfProfile *profiles)
{
  const GfLayer *layers = chebyshev->layers, *last = layers + chebyshev->count - 1;
  for (int l = 0; l < chebyshev->count; l++) {
    GfCall(AddInterior(e, &layers[l], &profiles[l]));
    if (l) AddInterface(e, &layers[l - 1], &profiles[l - 1], 2 * e->nodes + l - 1);
  }
  AddEnd(e, layers, 0, profiles->ends[0]);
  AddEnd(e, last, last->degree, profiles->ends[1]);
  return GF_SUCCESS;
}

GfErrorCode GfShearPencil(GfEvaluation evaluation, GfPencil pencil, void *user)
{
  GfOperator leaf = GfLeafOf(evaluation);
  const GfChebyshev *chebyshev = leaf->discretization->self;
  Equations e = {GfParameter(evaluation, GF_SHEAR_PROBLEM) != 0,
                 GfParameter(evaluation, GF_SHEAR_REYNOLDS),
                 GfParameter(evaluation, GF_SHEAR_ALPHA),
                 GfParameter(evaluation, GF_SHEAR_FREQUENCY),
                 chebyshev->size,
                 2 * chebyshev->size + chebyshev->count - 1};
  const int own = GfContextOf(leaf)->rank ? 0 : e.size, count = e.is_spatial ? 8 : 4;
  GF_FREED GfProfile *profiles = NULL;
  GfCall(GfShearDescribe(leaf, &profiles));
  for (int t = 0; t < count; t++) {
    GfPetsc(MatCreateDense(GfContextOf(leaf)->comm, own, own, e.size, e.size, NULL, &pencil->terms[t / 2][t % 2]));
    GfPetsc(MatDenseGetArray(pencil->terms[t / 2][t % 2], &e.terms[t / 2][t % 2]));
  }
  if (own) GfCall(AddLayers(&e, chebyshev, profiles));
  for (int t = 0; t < count; t++) {
    GfPetsc(MatDenseRestoreArray(pencil->terms[t / 2][t % 2], &e.terms[t / 2][t % 2]));
    GfPetsc(MatAssemblyBegin(pencil->terms[t / 2][t % 2], MAT_FINAL_ASSEMBLY));
    GfPetsc(MatAssemblyEnd(pencil->terms[t / 2][t % 2], MAT_FINAL_ASSEMBLY));
  }
  return GfPencilSetGrowth(pencil, 0, e.is_spatial ? 1 : -e.alpha);
}
