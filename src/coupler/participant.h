// A participant: an operator with its state and solvers, or the caller's own code. It declares what it can exchange;
// the channels through which that goes are each coupler's own.
#ifndef GF_COUPLER_PARTICIPANT_H
#define GF_COUPLER_PARTICIPANT_H
#include "solve/integrator.h"
#include <geoflow/coupler.h>

// This rank's part of a caller's place, as it was given.
typedef struct {
  char *name;
  int dimension, corners;
  int64_t count, total, cell_count;
  double *points;
  int64_t *cells;
  bool is_in_use; // by an exchange
} GfOwnPlace;

// Where an input goes, or a caller's output comes from.
typedef struct {
  char *name; // with its place
  bool is_input;
  int width;
  double *array; // a caller's
  GfField field; // an operator's setting
} GfTap;

struct GfParticipant_ {
  GfObject object;
  char *name;
  int substeps, tap_count;
  GfTap *taps;
  GfAdvanceFunction advance; // NULL on ranks that have no part in it
  GfRollbackFunction save, restore;
  void *user;
  char *paired[2]; // the input and the output of one of a pair, or NULL

  // The caller's own code. Unless it is distributed, its data are whole in `buffer`, and pass through callbacks.
  bool is_distributed;
  int place_count, storage_count;
  GfOwnPlace *places;
  double *storage, *saved_storage, *buffer;
  GfTakeFunction take;
  GfGiveFunction give;

  // An operator. The handles are NULL on ranks outside its context.
  bool is_operator, is_everywhere;
  GfOperator op;
  GfField state, guess;
  GfIntegrator integrator;
  GfSolver solver;
  GfSnapshot saved;
  // What all ranks know of it; see GfParticipantSurvey().
  bool is_fresh, has_inertia, keeps_speed;
};

extern const GfClass GfParticipantClass;

// participant.c
GfErrorCode GfParticipantNew(GfContext context, const char *name, GfParticipant *participant);
GfTap *GfFindTap(GfParticipant participant, const char *name, bool is_input);
GfErrorCode GfAddTap(GfParticipant participant, const char *name, GfTap tap);
void GfParticipantAddDescription(GfParticipant participant, GfText *text);
GfErrorCode GfParticipantSave(GfParticipant participant);
GfErrorCode GfParticipantRestore(GfParticipant participant);
// Agrees on the outcome of something that it did, and says whose failure it is.
GfErrorCode GfParticipantOutcome(GfParticipant participant, GfErrorCode code);

// The two parts of "name@place"; the second is NULL if there is none.
typedef struct {
  char name[256];
  const char *place;
} GfAddress;
GfAddress GfSplitAddress(const char *text);

// own_code.c
GfErrorCode GfFindOwnPlace(GfParticipant participant, const char *place, GfOwnPlace **found);

// operator_participant.c. All but the first are for the operator's own ranks.
// Tells all ranks whether its integrator is at a start, whether it is of second order, and whether it keeps the speed.
GfErrorCode GfParticipantSurvey(GfParticipant participant);
// Its next run starts from its state, at rest.
void GfParticipantForget(GfParticipant participant);
// Its latest state, with the rates that led there. `zero` is created if it is needed.
GfErrorCode GfParticipantEvaluate(GfParticipant participant, GfField *zero, struct GfEvaluation_ *at);
// The setting that an input stands for, and a new field that can be its value.
GfErrorCode GfParticipantCreateInput(GfParticipant participant, const char *name, GfField *field, bool *is_amount);
// Makes such a field the setting's value.
GfErrorCode GfParticipantSetInput(GfParticipant participant, const char *name, GfField field);
#endif
