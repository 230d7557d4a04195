// Where the materials are, from whichever of markers, compositional fields and a free surface a state has; and
// coefficients evaluated for one material in the cells that have some of it.
#ifndef GF_VOLUME_MIXTURE_H
#define GF_VOLUME_MIXTURE_H

#include "discretization/markers/swarm.h"
#include "discretization/staggered/surface.h"
#include "operator/operator.h"

#define GfLatticeAt(evaluation) GfLatticeOf(GfLeafOf(evaluation)->discretization)

// Shares are laid out as by GfShareLayout(), with a halo of one. Those of the materials sum to one, in the void too.
typedef struct {
  GfLattice *lattice;
  int count;
  GfPlanes *shares;   // NULL if one material fills all
  GfPlanes rock;      // the share below the surface; without planes if there is none
  GfSwarm *markers;   // or NULL; if they are there, the shares are theirs
  bool has_materials; // or else the regions' own coefficients have no place
} GfMixture;

GfErrorCode GfMixtureLoad(GfEvaluation evaluation, GfMixture *mixture);
void GfMixtureClear(GfMixture *mixture);
#define GF_MIXTURE GF_SCOPED(GfMixtureClear) GfMixture
// Whether the state may have anything but one material that fills all.
bool GfMayHaveMixture(GfEvaluation evaluation);

static inline double GfRockAt(const GfMixture *mixture, int plane, ptrdiff_t at)
{
  return mixture->rock.lattice ? mixture->rock.p[plane][at] : 1;
}
// The share of a site that a material takes below the surface.
static inline double GfShareAt(const GfMixture *mixture, int material, int plane, ptrdiff_t at)
{
  return (mixture->shares ? mixture->shares[material].p[plane][at] : 1) * GfRockAt(mixture, plane, at);
}

// The evaluation turned to the carrier whose cargo a name means, and that cargo; or to the leaf -1.
struct GfEvaluation_ GfFindCarrier(GfEvaluation evaluation, const char *name, GfCargo **cargo);
// Whether a coefficient has been given a value of its own in any region.
bool GfDiffersByRegion(const GfSetting *coefficient);
// A coefficient's datum for a material; for an input bound to a variable, one that stands for the variable.
GfErrorCode GfResolveCoefficient(GfEvaluation evaluation, int coefficient, const GfMixture *mixture, int material,
                                 GfDatum *datum);

// The owned cells that have some of a material.
typedef struct {
  const GfMixture *mixture;
  int material;
  PetscInt count, *cells; // their places among the owned cells
  ptrdiff_t *sites;       // and in a plane
  // What functions may ask for besides the state's scalars and the markers' histories, at the members, or NULL.
  const double *strain_rate, *pressure;
  bool has_lent_strain_rate, has_lent_pressure; // on this rank
  double *coordinates;                          // made on request
} GfMembers;

GfErrorCode GfMembersList(const GfMixture *mixture, int material, GfMembers *members);
void GfMembersClear(GfMembers *members);
#define GF_MEMBERS GF_SCOPED(GfMembersClear) GfMembers

typedef struct {
  double constant;
  double *varying; // NULL if it is constant, on all ranks alike
} GfValues;

static inline double GfValueOf(const GfValues *values, PetscInt n)
{
  return values->varying ? values->varying[n] : values->constant;
}
void GfValuesClear(GfValues *values);
#define GF_COEFFICIENT_VALUES GF_SCOPED(GfValuesClear) GfValues

// A scalar coefficient of the evaluation's leaf, for the members' material. Collective.
GfErrorCode GfEvaluateForMembers(GfEvaluation evaluation, int coefficient, GfMembers *members, GfValues *values);
// The means of a history of the markers for that material, or NULL.
const GfPlanes *GfFindHistory(const GfMixture *mixture, int material, const char *name);

#endif
