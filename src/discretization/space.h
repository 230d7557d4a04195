// Discretizations and their spaces. A space is the layout of one variable; all that is generic about fields, files and
// Jacobians is written against its table of methods.
#ifndef GF_DISCRETIZATION_SPACE_H
#define GF_DISCRETIZATION_SPACE_H

#include "grid/grid.h"
#include <geoflow/discretization.h>
#include <geoflow/field.h>
#include <petscdm.h>

#define GF_MAX_COMPONENTS 6

typedef struct GfSpace GfSpace;

// The values of one component on this rank, first axis fastest.
typedef struct {
  int dimension;
  int64_t start[3], count[3];
} GfBlock;

// For each value of a block: its place in the rank's storage, its number in an order that does not depend on the
// ranks (unique within the space), its position and its quadrature weight.
typedef struct {
  PetscInt count;
  PetscInt *slots, *natural;
  double *coordinates, *weights;
} GfSites;

// Rows of a global table that this rank holds, in any order.
typedef struct {
  PetscInt count, total;
  int width;
  PetscInt *rows;
  double *values;
} GfTable;

// A picture of the grid in Cartesian coordinates: a logically rectangular mesh, or a list of cells.
typedef struct {
  int dimension;    // of the rectangular mesh; 0 for a list of cells
  int64_t nodes[3]; // of the rectangular mesh
  GfTable points, cells;
} GfPicture;

typedef struct {
  GfBlock (*block)(const GfSpace *space, int component);
  void (*sites)(const GfSpace *space, int component, GfSites *sites);
  // Optional from here on.
  void (*bounds)(const GfSpace *space, double lower[], double upper[]);
  // Collective. Evaluates at those of the points that lie in this rank's cells.
  GfErrorCode (*interpolate)(const GfSpace *space, const double *data, PetscInt count, const double *coordinates,
                             double *values, bool *found);
  GfErrorCode (*inner_product)(const GfSpace *space, const double *a, const double *b, double *local_sum);
  // Cartesian components in the picture's cells or, if `is_nodal`, at its points. A tensor has all nine, by rows.
  GfErrorCode (*draw)(const GfSpace *space, const double *data, GfTable *table, bool *is_nodal);
  GfErrorCode (*create_dm)(const GfSpace *space, DM *dm);
  // Raises sizes[0] to the magnitude of the resolved scales, and sizes[1] to that of the shortest ones.
  GfErrorCode (*measure_tail)(const GfSpace *space, const double *data, double sizes[2]);
  // Colours values so that no equation within `reach` cells sees two of one colour. On a mesh the reach is always the
  // cells around a node.
  GfErrorCode (*color)(const GfSpace *space, int reach, int *color_count, int *colors);
  // For each value of `rows`, the natural number of the value of `space` that has the colour and is within reach, or -1.
  GfErrorCode (*match)(const GfSpace *space, int reach, int color, const GfSpace *rows, PetscInt *columns);
  // This rank's values on a boundary or nearest to it, weighted by area, and their outward unit normals.
  GfErrorCode (*boundary_sites)(const GfSpace *space, int component, int boundary, GfSites *sites, double **normals);
  // The natural number that each of this rank's values would have if no node were split.
  void (*list_unsplit)(const GfSpace *space, PetscInt naturals[]);
  // Collective. The matrix of `inner_product` times the values.
  GfErrorCode (*weigh)(const GfSpace *space, const double *data, double *weighed);
  // Leaves only the shortest third of the scales, where there is `measure_tail`.
  GfErrorCode (*keep_tail)(const GfSpace *space, double *data);
} GfSpaceMethods;

// What arrays of one component are made from, kept since callers borrow them at every evaluation.
typedef struct GfLoanPlan {
  int component, boundary; // -1 for the whole block, whose sites have only their slots
  GfSites sites;
  double *normals;
  struct GfLoanPlan *next;
} GfLoanPlan;
void GfLoanPlansDestroy(GfLoanPlan **plans);

struct GfSpace {
  const GfSpaceMethods *methods;
  GfDiscretization discretization; // which owns the space
  GfShape shape;
  int components, normal_components;
  char component_names[GF_MAX_COMPONENTS][16];
  PetscInt size, total; // on this rank, on all
  PetscInt copies;      // among the total: values beyond the first at nodes that are split
  DM dm;                // made on request
  GfLoanPlan *plans;    // the same
};

typedef struct {
  const char *name;
  void (*clear)(void *self);
  GfErrorCode (*describe_space)(GfDiscretization discretization, GfSpace *space);
  GfErrorCode (*draw)(GfDiscretization discretization, GfPicture *picture);
  // Optional: about `factor` times the resolution, or NULL if that would be too coarse or too fine to be of use.
  GfErrorCode (*rescale)(GfDiscretization discretization, double factor, GfDiscretization *rescaled);
} GfDiscretizationMethods;

struct GfDiscretization_ {
  GfObject object;
  GfGrid grid;
  const GfDiscretizationMethods *methods;
  void *self;
  GfSpace spaces[GF_INTERFACES + 1];
  bool is_split;     // its values may jump at boundaries inside the grid
  bool is_automatic; // its resolution is only a start
};

extern const GfClass GfDiscretizationClass;

GfErrorCode GfDiscretizationCreate(GfGrid grid, const GfDiscretizationMethods *methods, size_t self_size,
                                   GfDiscretization *discretization);
GfErrorCode GfDiscretizationCheckKind(GfDiscretization discretization, const GfDiscretizationMethods *methods,
                                      const char *function);
GfErrorCode GfDiscretizationGetSpace(GfDiscretization discretization, GfShape shape, GfSpace **space);
// A line that tells discretizations apart, on any number of ranks. Files store it, so its form is fixed.
GfErrorCode GfDiscretizationIdentify(GfDiscretization discretization, char **text);

// Whether the colours of `columns` serve the equations on `rows`.
bool GfHaveOneStencil(const GfSpace *rows, const GfSpace *columns);
// With its article, for a description.
const char *GfShapeName(GfShape shape);
GfErrorCode GfSpaceGetSites(const GfSpace *space, int component, GfSites *sites);
GfErrorCode GfSitesAllocate(PetscInt count, int dimension, GfSites *sites);
void GfSitesClear(GfSites *sites);
GfErrorCode GfTableAllocate(PetscInt count, PetscInt total, int width, GfTable *table);
void GfTableClear(GfTable *table);
void GfPictureClear(GfPicture *picture);
// Gives a picture of points on a line its cells; this rank has `count` of them from `first`.
GfErrorCode GfPictureJoinPoints(PetscInt first, PetscInt count, GfPicture *picture);

#endif
