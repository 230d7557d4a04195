// A tree of boxes, for finding what is near a point or another box in a time of log n.
#ifndef GF_MAPPING_TREE_H
#define GF_MAPPING_TREE_H
#include "core/route.h"
#include "grid/simplex.h"

typedef struct {
  GfPoint lower, upper;
} GfBox;

GfBox GfEmptyBox(void);
GfBox GfBoxAround(int count, const GfPoint points[]);
void GfBoxInclude(const GfBox *part, GfBox *box);
// The square of the least distance between two boxes.
double GfBoxGap(const GfBox *a, const GfBox *b);
double GfBoxDiagonal(const GfBox *box);

typedef struct {
  GfBox box;
  int item;
} GfLeaf;

// It starts zeroed.
typedef struct {
  int count;
  GfLeaf *leaves;
  GfBox *boxes; // of the branches: k has the children 2 k + 1 and 2 k + 2, each with half of its leaves
} GfTree;

// Each record begins with a GfBox.
GfErrorCode GfTreeCreate(const GfRecords *items, GfTree *tree);
void GfTreeClear(GfTree *tree);

// A search visits the items whose boxes are within `reach` of its own, roughly the nearest first. A visit may lessen that.
typedef struct GfQuery {
  GfBox box;
  double reach;
  void (*visit)(struct GfQuery *query, int item);
  void *user;
} GfQuery;
void GfTreeSearch(const GfTree *tree, GfQuery *query);

// What a rank does with the items around it. `needed` receives the farthest that it had to look from its own box.
typedef GfErrorCode (*GfSurvey)(const GfRecords *items, const GfTree *tree, void *user, double *needed);
// Brings each rank the items of all that lie within `reach` of its box, and surveys them; and again from farther, until
// that was far enough. Collective.
GfErrorCode GfSurveyAround(GfContext context, const GfRecords *items, GfBox box, double reach, GfSurvey survey,
                           void *user);
#endif
