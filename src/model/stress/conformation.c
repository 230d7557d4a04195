// The conformation, which must stay positive definite. Far from I, the flow carries its symmetric square root (Balci et al.
// 2011), whose square no wiggle of the differences can make negative, and whose layers are far less steep.
//
// A cell's conformation has its normal stresses and the means of the shear stresses on its edges. Those are different sites,
// so their combination can still fall short at a front. A multiple of I then mends it. That changes no edge, and no force but
// the pressure, and it is zero wherever the stress is resolved.
#include "model/stress/stress.h"

// I - factor tau: the diagonal, then the rest.
static void FindConformation(const GfPlanes *stress, double factor, GfSite cell, double c[6])
{
  const GfLattice *lattice = stress->lattice;
  for (int n = 0; n < 6; n++) c[n] = n < 3;
  for (int n = 0; n < stress->layout.count; n++)
    c[n < lattice->normals ? n : 3 + n - lattice->normals] -=
        factor * GfCellMean(lattice, stress->p[n], stress->layout.locations[n], cell);
}

// Sylvester's criterion, with `shift` on the diagonal.
static bool IsPositiveDefinite(const double c[6], double shift)
{
  const double d[] = {c[0] + shift, c[1] + shift, c[2] + shift}, *s = c + 3, minor = d[0] * d[1] - s[0] * s[0];
  return d[0] > 0 && minor > 0 && d[2] * minor - d[0] * s[2] * s[2] - d[1] * s[1] * s[1] + 2 * s[0] * s[1] * s[2] > 0;
}

GfErrorCode GfCheckConformation(const GfPlanes *stress, const GfPlanes *compliance, double a, double time)
{
  const GfLattice *lattice = stress->lattice;
  const GfRange cells = GfOwned(lattice, GF_CELL);
  GF_FOR_SITES (cell, lattice, cells) {
    double c[6], point[3];
    FindConformation(stress, a * compliance->p[0][cell.at], cell, c);
    if (IsPositiveDefinite(c, 0)) continue;
    GfPosition(lattice, GF_CELL, cell, point);
    return GfError(
        GF_ERROR_MODEL,
        "the conformation is not positive definite at %s, t = %g: the stress is unphysical or unresolved; check "
        "the start, or use more cells or a lower Deborah number",
        GfPointText(lattice->dimension, point).text, time);
  }
  return GF_SUCCESS;
}

void GfRaiseConformation(const GfPlanes *compliance, double a, GfPlanes *stress)
{
  static const double LEAST = 1e-6; // eigenvalue
  enum { HALVINGS = 50 };
  const GfLattice *lattice = stress->lattice;
  const GfRange cells = GfOwned(lattice, GF_CELL);
  GF_FOR_SITES (cell, lattice, cells) {
    const double factor = a * compliance->p[0][cell.at];
    double c[6], too_little = -LEAST, enough = 0;
    FindConformation(stress, factor, cell, c);
    if (IsPositiveDefinite(c, too_little)) continue;
    for (int n = 0; n < 6; n++) enough += fabs(c[n]);
    for (int halving = 0; halving < HALVINGS; halving++) {
      const double shift = (too_little + enough) / 2;
      *(IsPositiveDefinite(c, shift) ? &enough : &too_little) = shift;
    }
    for (int n = 0; n < lattice->normals; n++) stress->p[n][cell.at] -= (enough + LEAST) / factor;
  }
}

static int IndexOf(const GfLattice *lattice, int a, int b)
{
  return a == b ? a : lattice->normals + GF_SHEAR(a, b);
}

// One of Jacobi's rotations, which clears the entry (p, q).
static void Rotate(int size, int p, int q, double matrix[3][3], double vectors[3][3])
{
  const double gap = matrix[q][q] - matrix[p][p], twice = 2 * matrix[p][q];
  const double tangent = twice / (gap + copysign(sqrt(gap * gap + twice * twice), gap));
  const double cosine = 1 / sqrt(1 + tangent * tangent), sine = tangent * cosine;
  matrix[p][p] -= tangent * matrix[p][q];
  matrix[q][q] += tangent * matrix[p][q];
  matrix[p][q] = matrix[q][p] = 0;
  for (int k = 0; k < size; k++) {
    const double first = vectors[k][p], second = vectors[k][q], to_p = matrix[k][p], to_q = matrix[k][q];
    vectors[k][p] = cosine * first - sine * second;
    vectors[k][q] = sine * first + cosine * second;
    if (k == p || k == q) continue;
    matrix[k][p] = matrix[p][k] = cosine * to_p - sine * to_q;
    matrix[k][q] = matrix[q][k] = sine * to_p + cosine * to_q;
  }
}

// Below a small conformation the root goes on as a positive hyperbola, so that trial states have one and it stays smooth.
static double RootOf(double stretch, double stress)
{
  static const double SMALL = 0.1; // of the conformation's root
  const double conformation = 1 + stretch * stress;
  if (conformation > SMALL * SMALL) return 2 * stress / (1 + sqrt(conformation));
  return 2 * (2 * SMALL * SMALL * SMALL / (3 * SMALL * SMALL - conformation) - 1) / stretch;
}

void GfTakeRoot(const GfLattice *lattice, double stretch, double components[])
{
  enum { MOST_SWEEPS = 8 };
  const int size = lattice->dimension;
  double matrix[3][3], vectors[3][3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, roots[3];
  bool has_turned = true;
  for (int a = 0; a < size; a++)
    for (int b = 0; b < size; b++) matrix[a][b] = stretch * components[IndexOf(lattice, a, b)];
  for (int sweep = 0; sweep < MOST_SWEEPS && has_turned; sweep++) {
    has_turned = false;
    for (int q = 1; q < size; q++)
      for (int p = 0; p < q; p++) {
        if (fabs(matrix[p][q]) <= 1e-17 * (fabs(matrix[p][p]) + fabs(matrix[q][q])) + 1e-150) continue;
        Rotate(size, p, q, matrix, vectors);
        has_turned = true;
      }
  }
  for (int a = 0; a < size; a++) roots[a] = RootOf(stretch, matrix[a][a] / stretch);
  for (int a = size; a < lattice->normals; a++) components[a] = RootOf(stretch, components[a]);
  for (int a = 0; a < size; a++)
    for (int b = a; b < size; b++) {
      double sum = 0;
      for (int k = 0; k < size; k++) sum += vectors[a][k] * roots[k] * vectors[b][k];
      components[IndexOf(lattice, a, b)] = sum;
    }
}

// A plane's value at a site of another location.
static double Moved(const GfLattice *lattice, const double *plane, int from, int to, GfSite site)
{
  if (from == to) return plane[site.at];
  const int a = __builtin_ctz(from ^ to), rest = to ^ GF_FACE(a);
  const bool is_to_nodes = GF_IS_NODAL(to, a);
  const double own = Moved(lattice, plane, from, rest, site);
  const double other = Moved(lattice, plane, from, rest, GfShift(lattice, site, a, is_to_nodes ? -1 : 1));
  return own + (is_to_nodes ? 1 - GfUpperWeight(&lattice->axes[a].metric, site.i[a]) : 0.5) * (other - own);
}

static void Collect(const GfPlanes *tensor, int location, GfSite site, double components[])
{
  for (int c = 0; c < tensor->layout.count; c++)
    components[c] = Moved(tensor->lattice, tensor->p[c], tensor->layout.locations[c], location, site);
}

// Visits the cells, and then each kind of edge; `c` is the first component there, and `end` the one after the last.
#define FOR_LOCATIONS(c, end, tensor)                                                                                  \
  for (int c = 0, end = (tensor)->lattice->normals; c < (tensor)->layout.count; c = end++)

// No site on this rank has a greater square of the distance of its conformation from I.
static double BoundOfDistance(const GfPlanes *stress, double stretch)
{
  const GfLattice *lattice = stress->lattice;
  double sum = 0;
  for (int c = 0; c < stress->layout.count; c++) {
    GfRange sites = GfGrown(lattice, stress->layout.locations[c], 1);
    for (int a = 0; a < lattice->dimension && lattice->axes[0].count; a++)
      if (!GF_IS_NODAL(stress->layout.locations[c], a)) { // with the ghosts
        sites.lower[a] = -1;
        sites.upper[a] = lattice->axes[a].count + 1;
      }
    double largest = 0;
    GF_FOR_SITES (site, lattice, sites) largest = GfMax(largest, fabs(stretch * stress->p[c][site.at]));
    sum += (c < lattice->normals ? 1 : 2) * largest * largest;
  }
  return sum;
}

// A conformation nearer to I than 1 is positive whatever its direction, and the plain differences serve it.
GfErrorCode GfFindSharesOfRoots(const GfPlanes *stress, double stretch, GfPlanes *shares, double *largest)
{
  GfLattice *lattice = stress->lattice;
  GfCall(GfPlanesCreateFor(lattice, GF_TENSOR, shares));
  *largest = 0;
  if (BoundOfDistance(stress, stretch) <= 1) return GfLatticeReduce(lattice, MPI_MAX, 1, largest);
  FOR_LOCATIONS (first, end, stress) {
    const GfRange sites = GfOwned(lattice, stress->layout.locations[first]);
    GF_FOR_SITES (site, lattice, sites) {
      double components[GF_MAX_COMPONENTS], sum = 0;
      Collect(stress, stress->layout.locations[first], site, components);
      for (int c = 0; c < stress->layout.count; c++)
        sum += (c < lattice->normals ? 1 : 2) * (stretch * components[c]) * (stretch * components[c]);
      if (!(sum > 1)) continue;
      const double beyond = fmin(sqrt(sum) - 1, 1), share = beyond * beyond * (3 - 2 * beyond);
      for (int c = first; c < end; c++) shares->p[c][site.at] = share;
      *largest = fmax(*largest, share);
    }
  }
  return GfLatticeReduce(lattice, MPI_MAX, 1, largest);
}

void GfFindRoots(const GfPlanes *stress, double stretch, GfPlanes *roots)
{
  FOR_LOCATIONS (first, end, stress) {
    const GfRange sites = GfOwned(stress->lattice, stress->layout.locations[first]);
    GF_FOR_SITES (site, stress->lattice, sites) {
      double components[GF_MAX_COMPONENTS] = {0};
      Collect(stress, stress->layout.locations[first], site, components);
      GfTakeRoot(stress->lattice, stretch, components);
      for (int c = first; c < end; c++) roots->p[c][site.at] = components[c];
    }
  }
}

void GfAddRateOfSquare(const GfPlanes *stress, const GfPlanes *root_rate, double stretch, GfPlanes *rate)
{
  const GfLattice *lattice = stress->lattice;
  FOR_LOCATIONS (first, end, stress) {
    const int location = stress->layout.locations[first];
    const GfRange sites = GfOwned(lattice, location);
    GF_FOR_SITES (site, lattice, sites) {
      double r[GF_MAX_COMPONENTS] = {0}, s[GF_MAX_COMPONENTS] = {0};
      Collect(stress, location, site, r);
      GfTakeRoot(lattice, stretch, r);
      Collect(root_rate, location, site, s);
      for (int c = first; c < end; c++) {
        const int a = location ? !(location & 1) : c, b = location ? 1 + (location >> 2) : c;
        double sum = a < lattice->dimension ? 0 : 2 * r[c] * s[c];
        for (int k = 0; k < lattice->dimension && a < lattice->dimension; k++)
          sum += r[IndexOf(lattice, a, k)] * s[IndexOf(lattice, k, b)] +
                 s[IndexOf(lattice, a, k)] * r[IndexOf(lattice, k, b)];
        rate->p[c][site.at] += s[c] + stretch / 4 * sum;
      }
    }
  }
}
