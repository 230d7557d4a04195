#ifndef GF_COUPLER_PARTICIPANT_H
#define GF_COUPLER_PARTICIPANT_H
#include "solve/integrator.h"
#include <geoflow/coupler.h>

struct GfParticipant_ {
  GfObject object;
  char *name;
  int count, components, substeps, segment_count;
  double (*points)[2];
  int (*segments)[3]; // two ends, and a middle or -1
  GfTakeFunction take;
  GfAdvanceFunction advance;
  GfGiveFunction give;
  GfRollbackFunction save, restore;
  void *user;
  int storage_count;
  double *storage, *saved_storage;

  // An operator's.
  GfOperator op;
  GfField state, input, guess;
  GfIntegrator integrator;
  GfSolver solver;
  GfSnapshot saved;
  char *output;
  int *places; // of each point among this rank's nodes, or -1
};

extern const GfClass GfParticipantClass;

GfErrorCode GfParticipantNew(GfContext context, const char *name, int count, int components,
                             GfParticipant *participant);
void GfParticipantAddDescription(GfParticipant participant, GfText *text);
GfErrorCode GfParticipantSave(GfParticipant participant);
GfErrorCode GfParticipantRestore(GfParticipant participant);
// Whether it is an operator whose integrator keeps the rate of its output; and that rate.
bool GfParticipantHasSpeed(GfParticipant participant);
GfErrorCode GfParticipantGiveSpeed(GfParticipant participant, double speed[]);
// Calls one of its callbacks, agrees on the outcome, and says whose failure it is.
GfErrorCode GfParticipantOutcome(GfParticipant participant, GfErrorCode code);
#define GfCallParticipant(participant, method, ...)                                                                    \
  GfCall(GfParticipantOutcome(participant, GfCallbackOf(!(participant)->op, #method,                                   \
                                                        (participant)->method(__VA_ARGS__, (participant)->user))))

// For each of the target's points, its weights on the source's.
typedef struct {
  int sources[3];
  double weights[3];
} GfStencil;

GfErrorCode GfMapInterface(GfParticipant source, GfParticipant target, GfStencil **stencils);
#endif
