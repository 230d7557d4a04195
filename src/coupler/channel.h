// A channel is one input or output of a participant in a coupler: its place, and a sparse matrix between the data there
// and the participant's own storage, which is a variable or the caller's array.
#ifndef GF_COUPLER_CHANNEL_H
#define GF_COUPLER_CHANNEL_H
#include "coupler/participant.h"
#include "mapping/mapping.h"

typedef enum { GF_VALUES, GF_AMOUNTS, GF_AS_EXCHANGED } GfDataKind;
typedef enum { GF_FROM_ARRAY, GF_FROM_VARIABLE, GF_FROM_RATE, GF_FROM_DERIVED } GfOrigin;

typedef struct {
  GfParticipant participant; // borrowed
  int side;                  // its index in the coupler
  char *name;
  bool is_input, is_paired;
  int width; // of the data; a vector's outward component has 1
  GfDataKind kind;
  GfOrigin origin; // of an output
  GfPlace place;
  double *coordinates; // of this rank's points, for the caller
  Mat access;          // storage by data: it writes an input, and its transpose reads an output
  double *array;

  // An operator's, on its own ranks.
  GfField field; // the setting that an input is; for an output, one of its shape
  int variable;  // of an output that is one
  int boundary;  // or -1

  // In a coupler's records.
  PetscInt offset, size;
  bool is_guessed; // an output that goes back to the same participant or an earlier one
} GfChannel;

// channel.c. It begins with a participant, a side, a role, and the width that an output should be reduced to, if it can.
GfErrorCode GfChannelOpen(const char *name, GfChannel *channel);
void GfChannelClear(GfChannel *channel);
GfErrorCode GfChannelTake(const GfChannel *channel, const double data[]);
// `order` is 1 for the rate of an output that is a variable.
GfErrorCode GfChannelGive(const GfChannel *channel, int order, double data[]);
// The operator's field that this reads.
GfErrorCode GfChannelProduce(const GfChannel *channel, int order, GfField *field);
// The derived field that an output is, and the leaf that has it; or NULL.
const GfDiagnostic *GfChannelFindDerived(const GfChannel *channel, GfOperator *leaf);
// Makes an evaluation derive no more of an output than its place needs.
void GfChannelFocus(const GfChannel *channel, GfEvaluation at);

// For an operator's ranks: each adds the place's points and cells, and the entries of `access` in this rank's own rows.
GfErrorCode GfSurveyElements(GfChannel *channel, GfRecords *entries);
GfErrorCode GfSurveyLattice(GfChannel *channel, GfRecords *entries);
#endif
