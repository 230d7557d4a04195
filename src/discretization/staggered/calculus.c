// The public support operators.
#include "discretization/staggered/poles.h"
#include "discretization/staggered/staggered.h"
#include "discretization/staggered/stencil.h"
#include <geoflow/calculus.h>

typedef GfErrorCode (*Rule)(GfPlanes *input, GfPlanes *output);

typedef struct {
  GfShape input, output;
  Rule apply;
} Case;

static GfErrorCode CheckPair(GfField input, GfField output, const char *function)
{
  GfCall(GfFieldCheckVariable(input, function, "input"));
  GfCall(GfFieldCheckVariable(output, function, "output"));
  GfFieldForgetNorms(input);
  GfCall(GfDiscretizationCheckKind(input->space->discretization, &GfStaggeredMethods, function));
  GfCheckArgument(input->space->discretization == output->space->discretization,
                  "%s: \"%s\" and \"%s\" are on different discretizations", function, input->name, output->name);
  return GF_SUCCESS;
}

static GfErrorCode Apply(GfField input, GfField output, const Case cases[2], const char *function, const char *usage)
{
  GfCall(CheckPair(input, output, function));
  const Case *chosen = &cases[input->space->shape == cases[1].input];
  GfCheckArgument(input->space->shape == chosen->input && output->space->shape == chosen->output,
                  "%s: \"%s\" and \"%s\" have the wrong shapes; it takes %s", function, input->name, output->name,
                  usage);
  GfLattice *lattice = GfLatticeOf(input->space->discretization);
  GF_PLANES in = {0}, out = {0};
  GfCall(GfPlanesLoad(lattice, chosen->input, input->data, &in));
  GfCall(GfPlanesCreateFor(lattice, chosen->output, &out));
  GfCall(chosen->apply(&in, &out));
  // Sites on the poles have no volume.
  if (chosen->output == GF_VECTOR) GfSetPoleWaves(lattice, GF_FACE(1), GF_WAVE(1), 0, out.p[1]);
  if (chosen->output == GF_CURL && GfHasPoles(lattice)) {
    GfSetPoleWaves(lattice, GF_EDGE(1, 2), GF_WAVE(0), 0, out.p[0]);
    GfSetPoleWaves(lattice, GF_EDGE(0, 1), GF_WAVE(1), 0, out.p[2]);
  }
  GfPlanesScatter(&out, NULL, GfFieldWrite(output));
  return GF_SUCCESS;
}

static GfErrorCode VectorGradient(GfPlanes *vector, GfPlanes *tensor)
{
  if (vector->lattice->grid->kind == GF_GRID_SHELL) { // nothing crosses the axis
    for (int wall = 2; wall < 4; wall++)
      GfFill(vector->lattice, GfWall(vector->lattice, GF_FACE(1), wall), 0, vector->p[1]);
    GfCall(GfPlanesExchange(vector, GF_HALO));
  }
  GfStrainRate(vector, tensor);
  return GF_SUCCESS;
}

static GfErrorCode TensorDivergence(GfPlanes *tensor, GfPlanes *vector)
{
  GfWeigh(tensor);
  GfStressLoads(tensor, vector);
  GfUnweigh(vector);
  for (int a = 0; a < vector->layout.count; a++) {
    const GfRange faces = GfOwned(vector->lattice, GF_FACE(a));
    GF_FOR_SITES (face, vector->lattice, faces) vector->p[a][face.at] *= -1;
  }
  return GF_SUCCESS;
}

// The length of an edge along c; in 2D, of the line or ring that a vertex stands for.
static double EdgeLength(const GfLattice *lattice, int c, GfSite edge)
{
  double length = 1 / lattice->axes[c].metric.inverse_length[0][edge.i[c]];
  for (int a = 0; a < c; a++) length *= lattice->axes[a].metric.stretch[1][edge.i[a]];
  return length;
}

// Stokes's theorem round each face.
static GfErrorCode EdgeCurl(GfPlanes *curl, GfPlanes *vector)
{
  const GfLattice *lattice = curl->lattice;
  for (int a = 0; a < lattice->dimension; a++) {
    const GfRange faces = GfOwned(lattice, GF_FACE(a));
    for (int turn = 1; turn <= 2; turn++) {
      const int b = (a + turn) % 3, c = 3 - a - b;
      if (b >= lattice->dimension) continue;
      const double *along = curl->p[lattice->dimension == 3 ? c : 0];
      GF_FOR_SITES (face, lattice, faces) {
        const GfSite next = GfShift(lattice, face, b, 1);
        const double area = GfArea(lattice, GF_FACE(a), a, face);
        const double circulation =
            EdgeLength(lattice, c, next) * along[next.at] - EdgeLength(lattice, c, face) * along[face.at];
        if (area > 0) vector->p[a][face.at] += (turn == 1 ? circulation : -circulation) / area;
      }
    }
  }
  return GF_SUCCESS;
}

// Component a times the length of the path through its face.
static double PathIntegral(const GfPlanes *vector, int a, GfSite face)
{
  const double inverse_length = GfInverseLength(vector->lattice, GF_FACE(a), a, face);
  return vector->p[a][face.at] != 0 && inverse_length > 0 ? vector->p[a][face.at] / inverse_length : 0;
}

// The adjoint of EdgeCurl().
static GfErrorCode FaceCurl(GfPlanes *vector, GfPlanes *curl)
{
  const GfLattice *lattice = vector->lattice;
  for (int n = 0; n < curl->layout.count; n++) {
    const int c = lattice->dimension == 3 ? n : 2, a = (c + 1) % 3, b = (c + 2) % 3;
    const GfRange edges = GfOwned(lattice, GF_EDGE(a, b));
    GF_FOR_SITES (edge, lattice, edges)
      curl->p[n][edge.at] = EdgeLength(lattice, c, edge) *
                            (PathIntegral(vector, b, edge) - PathIntegral(vector, b, GfShift(lattice, edge, a, -1)) -
                             PathIntegral(vector, a, edge) + PathIntegral(vector, a, GfShift(lattice, edge, b, -1)));
  }
  GfUnweigh(curl);
  return GF_SUCCESS;
}

GfErrorCode GfFieldGradient(GfField input, GfField output)
{
  GF_ENTRY;
  static const Case cases[] = {{GF_SCALAR, GF_VECTOR, GfScalarGradient}, {GF_VECTOR, GF_TENSOR, VectorGradient}};
  return Apply(input, output, cases, __func__, "a scalar to a vector, or a vector to a tensor");
}

GfErrorCode GfFieldDivergence(GfField input, GfField output)
{
  GF_ENTRY;
  static const Case cases[] = {{GF_VECTOR, GF_SCALAR, GfVectorDivergence}, {GF_TENSOR, GF_VECTOR, TensorDivergence}};
  return Apply(input, output, cases, __func__, "a vector to a scalar, or a tensor to a vector");
}

GfErrorCode GfFieldCurl(GfField input, GfField output)
{
  GF_ENTRY;
  static const Case cases[] = {{GF_VECTOR, GF_CURL, FaceCurl}, {GF_CURL, GF_VECTOR, EdgeCurl}};
  return Apply(input, output, cases, __func__, "a GF_VECTOR to a GF_CURL, or the reverse");
}

// A velocity, and the conductance of a scalar that does not diffuse.
static GfErrorCode LoadFlow(GfField velocity, GfPlanes *flow, GfPlanes *conductance)
{
  GfLattice *lattice = GfLatticeOf(velocity->space->discretization);
  GfCheckArgument(velocity->space->shape == GF_VECTOR, "the velocity, \"%s\", must be a vector", velocity->name);
  GfCall(GfPlanesLoad(lattice, GF_VECTOR, velocity->data, flow));
  return GfPlanesCreateFor(lattice, GF_VECTOR, conductance);
}

GfErrorCode GfFieldAdvect(GfField velocity, GfField scalar, GfField output)
{
  GF_ENTRY;
  GfCall(CheckPair(velocity, output, __func__));
  GfCall(CheckPair(scalar, output, __func__));
  GfCheckArgument(scalar->space->shape == GF_SCALAR && output->space->shape == GF_SCALAR,
                  "GfFieldAdvect: \"%s\" and \"%s\" must be scalars", scalar->name, output->name);
  GF_PLANES flow = {0}, conductance = {0}, carried = {0}, outflow = {0};
  GfCall(LoadFlow(velocity, &flow, &conductance));
  GfCall(GfPlanesLoad(flow.lattice, GF_SCALAR, scalar->data, &carried));
  GfCall(GfPlanesCreateFor(flow.lattice, GF_SCALAR, &outflow));
  GfPlanesExtend(&carried);
  GfSetPoles(GF_SCALAR, 0, &carried);
  GfCall(GfAddAdvection(&flow, &conductance, &carried, &outflow));
  GfUnweigh(&outflow);
  GfPlanesScatter(&outflow, NULL, GfFieldWrite(output));
  return GF_SUCCESS;
}

GfErrorCode GfFieldGetCourantStep(GfField velocity, double *step)
{
  GF_ENTRY;
  GfCheckVariable(velocity);
  GfCheckStaggered(velocity->space->discretization);
  GfCheckPointer(step);
  GF_PLANES flow = {0}, conductance = {0};
  GfCall(LoadFlow(velocity, &flow, &conductance));
  return GfAdvectionStep(&flow, &conductance, step);
}
