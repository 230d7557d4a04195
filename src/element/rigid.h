// The rigid motions of a vector variable that its constraints and periods leave free.
#ifndef GF_ELEMENT_RIGID_H
#define GF_ELEMENT_RIGID_H
#include "element/element.h"

// The motion `shift + spin x (x - centre)` of one piece of the mesh.
typedef struct {
  int piece;
  GfPoint centre, shift, spin;
} GfRigidMotion;

// Appends them to `motions`, alike on all ranks. `pieces` has each cell's, or -1 for one that does not count. With
// `is_upright`, something else resists any motion along the last axis. Collective.
GfErrorCode GfFindFreeMotions(const GfUnknown *unknown, int piece_count, const int pieces[], bool is_upright,
                              GfRecords *motions);
void GfMoveRigidly(const GfRigidMotion *motion, const GfPoint x, GfPoint displacement);
// Such as "shift along (1, 0)".
GfNameList GfDescribeMotion(int dimension, const GfRigidMotion *motion);
#endif
