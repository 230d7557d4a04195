// Collocation equations as sums of terms, each a number times powers of alpha and of the frequency. Either may be the
// eigenvalue, so one set of terms serves the temporal and the spatial problem.
#ifndef GF_MODEL_SHEAR_TERMS_H
#define GF_MODEL_SHEAR_TERMS_H
#include "model/shear/shear.h"
#include <complex.h>

// The base flow and the base buoyancy at a node, each with two derivatives.
typedef struct {
  double flow[3], buoyancy[3];
} GfBase;

// The unknowns are each variable on the nodes of all layers, and then the interfaces' displacements.
typedef struct {
  GfShearKind kind;
  GfShearProblem problem;
  double reynolds, alpha, frequency, gravity;
  double across; // the wavenumber across the flow: beta, or the azimuthal number
  const GfChebyshev *chebyshev;
  GfProfile *profiles; // by layer
  GfBase *bases;       // by node
  int nodes, size;
  double *terms[GF_MAX_POWER + 1][2]; // real and imaginary, by columns
} GfEquations;

// The factors of a term: a power of alpha up to 4, plus perhaps the frequency.
enum { GF_ALPHA = 1, GF_ALPHA2 = 2, GF_FREQUENCY = 8 };

// A node of a layer. On an interface, `sign` is 1 above and -1 below, so that sums over both sides are jumps.
typedef struct {
  const GfLayer *layer;
  const GfProfile *profile;
  const GfBase *base;
  int index; // in the layer
  double r, sign;
} GfNode;

GfErrorCode GfEquationsCreate(GfEvaluation evaluation, GfEquations *equations);
void GfEquationsClear(GfEquations *equations);
#define GF_EQUATIONS GF_SCOPED(GfEquationsClear) GfEquations

GfNode GfNodeAt(const GfEquations *e, int layer, int index);
// Of the interface above a layer: side 0 is below it.
GfNode GfNodeBeside(const GfEquations *e, int layer, int side);
static inline int GfUnknownAt(const GfEquations *e, int variable, const GfNode *node)
{
  return variable * e->nodes + node->layer->start + node->index;
}
static inline int GfDisplacementAbove(const GfEquations *e, int layer)
{
  return e->size - (e->chebyshev->count - 1) + layer;
}

void GfAddTerm(const GfEquations *e, int row, int column, int factors, double complex value);
// The same for a variable at a node, or its first or second derivative there.
void GfAddAt(const GfEquations *e, int row, const GfNode *node, int variable, int order, int factors,
             double complex value);
// The same times i (alpha U - frequency), the rate of change that the base flow sees.
void GfAddCarried(const GfEquations *e, int row, const GfNode *node, int variable, int order, double complex value);

// The jump of the base state's weight across the interface above a layer, times the Reynolds number.
double GfWeightJump(const GfEquations *e, int layer);
// Whether anything depends on that interface's displacement. If not, it would add a mode that is only a line of dye.
bool GfIsInterfaceFelt(const GfEquations *e, int layer);
// Its row: it moves with the first variable, which is the normal velocity over `unit` times the factors.
void GfAddKinematics(const GfEquations *e, int layer, int factors, double complex unit);

// plane.c and round.c
enum { GF_PLANE_NORMAL, GF_PLANE_LAPLACIAN, GF_PLANE_VORTICITY, GF_PLANE_BUOYANCY };
enum { GF_ROUND_RADIAL, GF_ROUND_AZIMUTHAL, GF_ROUND_AXIAL, GF_ROUND_PRESSURE };
void GfAddPlaneLayers(const GfEquations *e);
void GfAddRoundLayers(const GfEquations *e);
#endif
