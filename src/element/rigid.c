// A motion is free if the nodes that have constraints move almost wholly in the directions that those leave them. That
// share is an eigenvalue of two forms on the rigid motions, and does not depend on how small or slender the support is.
#include "element/rigid.h"
#include <petscblaslapack.h>

enum { MOTIONS = 6 };                  // three shifts, and three spins
static const double FREE_SHARE = 1e-5; // of the squares; the normals of a curved wall are no better
static const double TRACE_SHARE = 1e-13;

typedef struct {
  double held[MOTIONS][MOTIONS], all[MOTIONS][MOTIONS];
} Forms;

// Of the constrained nodes; all others count a little, in case there are none.
typedef struct {
  double weight, square;
  GfPoint centre;
} Spread;

static void Cross(const GfPoint a, const GfPoint b, GfPoint product)
{
  for (int i = 0; i < 3; i++) product[i] = a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3];
}

void GfMoveRigidly(const GfRigidMotion *motion, const GfPoint x, GfPoint displacement)
{
  const double *centre = motion->centre;
  Cross(motion->spin, (GfPoint){x[0] - centre[0], x[1] - centre[1], x[2] - centre[2]}, displacement);
  for (int a = 0; a < 3; a++) displacement[a] += motion->shift[a];
}

// For a point at `arm` from the centre. `shifts` is 0 for the gap between two places of a node, which no shift opens.
static void AddPoint(const GfPoint arm, double shifts, const double free[3][3], Forms *forms)
{
  GfPoint moves[MOTIONS] = {{shifts}, {0, shifts}, {0, 0, shifts}};
  for (int a = 0; a < 3; a++) Cross((GfPoint){a == 0, a == 1, a == 2}, arm, moves[3 + a]);
  for (int i = 0; i < MOTIONS; i++) {
    const GfPoint slip = {GfDot(free[0], moves[i]), GfDot(free[1], moves[i]), GfDot(free[2], moves[i])};
    for (int j = 0; j < MOTIONS; j++) {
      forms->all[i][j] += GfDot(moves[i], moves[j]);
      forms->held[i][j] += GfDot(moves[i], moves[j]) - GfDot(slip, moves[j]);
    }
  }
}

static GfErrorCode FindSpreads(const GfUnknown *unknown, int count, const int pieces[], Spread spreads[])
{
  static const double LITTLE = 1e-12;
  const GfMesh *mesh = GfLagrangeOf(unknown->space)->mesh;
  for (int pass = 0; pass < 2; pass++) {
    GF_FREED Spread *sums = NULL;
    GfAllocate(count, &sums);
    for (int n = 0; n < mesh->cell_count * unknown->nodes->per_cell; n++) {
      const int cell = n / unknown->nodes->per_cell, node = unknown->nodes->of_cells[n], piece = pieces[cell];
      if (piece < 0 || !mesh->is_own[cell]) continue;
      const double *x = unknown->nodes->points[node], weight = unknown->fixing_of[node] < 0 ? LITTLE : 1;
      sums[piece].weight += weight;
      sums[piece].square += weight * pow(GfDistance(x, spreads[piece].centre), 2);
      for (int a = 0; a < 3; a++) sums[piece].centre[a] += weight * x[a];
    }
    GfCall(GfReduce(mesh->context, MPI_SUM, count * (int)(sizeof(Spread) / sizeof(double)), &sums->weight));
    for (int p = 0; p < count; p++) {
      spreads[p].square = sums[p].square / sums[p].weight;
      for (int a = 0; a < 3; a++) spreads[p].centre[a] = sums[p].centre[a] / sums[p].weight;
    }
  }
  return GF_SUCCESS;
}

static void AddConstraints(const GfUnknown *unknown, const int pieces[], const Spread spreads[], Forms forms[])
{
  static const double FIXED[3][3] = {0};
  const GfMesh *mesh = GfLagrangeOf(unknown->space)->mesh;
  GfPoint arm;
  for (const GfFixing *fixing = unknown->fixings; fixing < unknown->fixings + unknown->owned_fixings; fixing++)
    for (int t = fixing->first_touch; t < fixing->end_touch; t++) {
      const int piece = pieces[GfCellOf(unknown->touches[t].face)];
      if (piece < 0) continue;
      for (int a = 0; a < 3; a++)
        arm[a] = (unknown->nodes->points[fixing->node][a] - spreads[piece].centre[a]) / sqrt(spreads[piece].square);
      AddPoint(arm, 1, fixing->free, &forms[piece]);
    }
  for (int cell = 0; cell < mesh->cell_count && mesh->is_periodic; cell++)
    for (int i = 0; i < mesh->simplex->corners && pieces[cell] >= 0 && mesh->is_own[cell]; i++) {
      const double *place = mesh->places->points[GfNodesOfCell(mesh->places, cell)[i]];
      for (int a = 0; a < 3; a++) arm[a] = place[a] - unknown->nodes->points[GfNodesOfCell(unknown->nodes, cell)[i]][a];
      if (GfNormalize(arm) > 0) AddPoint(arm, 0, FIXED, &forms[pieces[cell]]);
    }
}

static GfErrorCode AppendFree(int dimension, bool is_upright, Forms *forms, const Spread *spread, int piece,
                              GfRecords *motions)
{
  enum { ROOM = 16 * MOTIONS };
  const PetscBLASInt kind = 1, size = MOTIONS, room = ROOM;
  double shares[MOTIONS], work[ROOM], trace = 1;
  PetscBLASInt info;
  for (int i = 0; i < MOTIONS; i++) trace += forms->all[i][i];
  for (int i = 0; i < MOTIONS; i++) {
    const bool leaves_plane = dimension == 2 && i >= 2 && i <= 4;
    const bool lifts = i == dimension - 1 || (i >= 3 && i != 3 + dimension - 1);
    const double hold = leaves_plane || (is_upright && lifts) ? trace : 0;
    forms->held[i][i] += hold;
    forms->all[i][i] += hold + TRACE_SHARE * trace;
  }
  LAPACKsygv_(&kind, "V", "U", &size, forms->held[0], &size, forms->all[0], &size, shares, work, &room, &info);
  GfRequire(info == 0, GF_ERROR_EXTERNAL, "LAPACK failed to find a body's free motions");
  for (int k = 0; k < MOTIONS && shares[k] < FREE_SHARE; k++) {
    const double *mix = forms->held[k], length = sqrt(GfDot(mix, mix) + GfDot(mix + 3, mix + 3));
    GfRigidMotion motion = {piece};
    for (int a = 0; a < 3; a++) {
      motion.centre[a] = spread->centre[a];
      motion.shift[a] = mix[a] / length;
      motion.spin[a] = mix[3 + a] / length / sqrt(spread->square);
    }
    GfCall(GfRecordsAppend(motions, &motion));
  }
  return GF_SUCCESS;
}

GfErrorCode GfFindFreeMotions(const GfUnknown *unknown, int piece_count, const int pieces[], bool is_upright,
                              GfRecords *motions)
{
  const GfMesh *mesh = GfLagrangeOf(unknown->space)->mesh;
  GF_FREED Spread *spreads = NULL;
  GF_FREED Forms *forms = NULL;
  GfErrorCode code = GF_SUCCESS;
  GfAllocate(piece_count, &spreads);
  GfAllocate(piece_count, &forms);
  GfCall(FindSpreads(unknown, piece_count, pieces, spreads));
  AddConstraints(unknown, pieces, spreads, forms);
  GfCall(GfReduce(mesh->context, MPI_SUM, piece_count * (int)(sizeof(Forms) / sizeof(double)), forms->held[0]));
  for (int p = 0; p < piece_count && !code && mesh->context->rank == 0; p++)
    code = AppendFree(mesh->simplex->dimension, is_upright, &forms[p], &spreads[p], p, motions);
  GfCall(GfAgree(mesh->context, code));
  return GfRecordsGather(mesh->context, motions);
}

GfNameList GfDescribeMotion(int dimension, const GfRigidMotion *motion)
{
  static const double MOSTLY = 0.9, DIGITS = 1e3;
  const bool is_shift = GfDot(motion->shift, motion->shift) > MOSTLY;
  GfNameList text = {0};
  GfPoint direction;
  for (int a = 0; a < 3; a++) direction[a] = rint(DIGITS * motion->shift[a]) / DIGITS + 0.0;
  (void)snprintf(text.text, sizeof text.text, "%s %.200s", is_shift ? "shift along" : "turn near",
                 GfPointText(dimension, is_shift ? direction : motion->centre).text);
  return text;
}
