/** @file
    GfField: the values of one or more named variables at one time.

    A state holds several variables; GfFieldGetVariable() lends each as a field of its own that shares the state's
    values. Functions that speak of "a variable" need a field with exactly one.

    Components refer to the unit vectors of the grid's coordinates; GfFieldGetComponentName() gives their order. */
#ifndef GEOFLOW_FIELD_H
#define GEOFLOW_FIELD_H

#include "core.h"

/** What a variable is. */
typedef enum {
  GF_SCALAR = 0,    /**< one component */
  GF_VECTOR = 1,    /**< one component for each coordinate */
  GF_TENSOR = 2,    /**< symmetric: the normal components (with hoop components on curved grids), then the shear ones */
  GF_CURL = 3,      /**< the curl of a vector: one component in 2D, three in 3D */
  GF_NUMBER = 4,    /**< one number for the whole grid, held by the first rank */
  GF_INTERFACES = 5 /**< one number on each interface of a layered grid */
} GfShape;

/** What the borrower of an array will do with it. */
typedef enum {
  GF_READ = 1,      /**< changes are not kept */
  GF_WRITE = 2,     /**< every value will be set */
  GF_READ_WRITE = 3 /**< both */
} GfAccess;

typedef struct GfPoints_ *GfPoints; /**< what else is known about the points of a callback; valid during that call */
typedef struct GfArray_ *GfArray;   /**< a borrowed block of local values */

/** A function of position, called for batches of points on whichever ranks hold them, so it must not communicate.
    `coordinates` holds the coordinates of one point after another, and `values` receives the components of one point
    after another. It returns 0, or anything else to fail the call in progress on all ranks. */
typedef GfErrorCode (*GfPointFunction)(GfPoints points, int64_t count, const double coordinates[], double values[],
                                       void *user);

/** The time at which the function is wanted. Local. */
GF_API GfErrorCode GfPointsGetTime(GfPoints points, double *time);

/** Values at the points, where the model offers them. In the cells of a staggered grid: any scalar variable of the
    state, any history of its markers, and `strain_rate` for a law of the viscosity. On elements, for a coefficient or a
    load: any variable on that mesh, with the components of a point together; its gradient, as `NAME_gradient` with the
    entries `component * dimension + axis`; and the `strain_rate` of `velocity`, the root of `D : D / 2`. Local. */
GF_API GfErrorCode GfPointsGetValues(GfPoints points, const char *name, const double **values);

/** How many values GfPointsGetValues() has for each point, and whether they are the entries of a gradient. A name that
    is not offered is refused. Either output may be NULL. Local. */
GF_API GfErrorCode GfPointsGetComponentCount(GfPoints points, const char *name, int64_t *count, int *is_gradient);

/** A field of one variable, zero at time zero. */
GF_API GfErrorCode GfFieldCreate(GfDiscretization discretization, const char *name, GfShape shape, GfField *field);

/** Smooth profiles through a table. Each of the `rows`, 4 or more, has a position and then a value for each of the
    `count` variables `names`; the positions rise. The field is on a Chebyshev discretization of one layer, from the
    first position to the last. It follows a spline of degree 5 or 7, without the wiggles that are only the rounding of
    the values or the error of that spline, so that it can be differentiated. */
GF_API GfErrorCode GfFieldCreateFromTable(GfContext context, int64_t count, const char *const names[], int64_t rows,
                                          const double table[], GfField *field);

/** The same from a text file, which the first rank reads. Numbers are separated by blanks or tabs, and `#` begins a
    comment. */
GF_API GfErrorCode GfFieldCreateFromTableFile(GfContext context, int64_t count, const char *const names[],
                                              const char *path, GfField *field);

/** A new field with the variables, values and time of `field`. */
GF_API GfErrorCode GfFieldDuplicate(GfField field, GfField *copy);

/** Its time and its variables. */
GF_API GfErrorCode GfFieldDescribe(GfField field, const char **text);

/** Drops the caller's reference. */
GF_API GfErrorCode GfFieldDestroy(GfField *field);

/** The number of variables. Local. */
GF_API GfErrorCode GfFieldGetVariableCount(GfField field, int64_t *count);

/** The name of a variable, counted from 0. Local. */
GF_API GfErrorCode GfFieldGetVariableName(GfField field, int64_t index, const char **name);

/** Lends a variable as a field that shares the values and the time of `field`. Local. */
GF_API GfErrorCode GfFieldGetVariable(GfField field, const char *name, GfField *variable);

/** The discretization of a variable. Local. */
GF_API GfErrorCode GfFieldGetDiscretization(GfField variable, GfDiscretization *discretization);

/** The number of components of a variable. Local. */
GF_API GfErrorCode GfFieldGetComponentCount(GfField variable, int64_t *count);

/** The name of a component, which also tells the basis: "x", "theta", "xz", "r_theta"; empty for a scalar. Local. */
GF_API GfErrorCode GfFieldGetComponentName(GfField variable, int64_t index, const char **name);

/** The number of values on all ranks together. Local. */
GF_API GfErrorCode GfFieldGetSize(GfField field, int64_t *size);

/** Sets the time that the values belong to. Integrators advance it; boundary data and output use it. */
GF_API GfErrorCode GfFieldSetTime(GfField field, double time);

/** The time that the values belong to. Local. */
GF_API GfErrorCode GfFieldGetTime(GfField field, double *time);

/** Sets every value. */
GF_API GfErrorCode GfFieldSetConstant(GfField field, double value);

/** Sets a variable to a function of position. On failure its values stay as they were. */
GF_API GfErrorCode GfFieldSetFunction(GfField variable, GfPointFunction function, void *user);

/** `y = a x + b y`, for fields with the same shapes on the same discretizations. */
GF_API GfErrorCode GfFieldCombine(double a, GfField x, double b, GfField y);

/** Sets `target` from `source`, which may live on another grid that covers it. Variables are paired by name, unless
    both fields have only one. The time is copied too. */
GF_API GfErrorCode GfFieldInterpolate(GfField source, GfField target);

/** The components of a variable at `count` points, laid out as for a #GfPointFunction. Each rank may ask for points
    of its own, or none. A point outside the grid is an error. */
GF_API GfErrorCode GfFieldProbe(GfField variable, int64_t count, const double coordinates[], double values[]);

/** The integral of each component over the grid; in a shell, over the whole solid of revolution. */
GF_API GfErrorCode GfFieldIntegrate(GfField variable, double integrals[]);

/** The integral of each component of a Lagrange or staggered variable over a boundary, and its `length` or area, which
    may be NULL. Staggered values that do not lie on it are extrapolated linearly. */
GF_API GfErrorCode GfFieldIntegrateBoundary(GfField variable, const char *boundary, double integrals[], double *length);

/** The integral of the scalar product of two variables of one shape; for tensors, of `a : b`. */
GF_API GfErrorCode GfFieldInnerProduct(GfField a, GfField b, double *product);

/** The plain sum of the products of the values of two fields that are alike, without weights, as for a gradient and a
    change. */
GF_API GfErrorCode GfFieldSumProducts(GfField a, GfField b, double *sum);

/** Sets `weighed`, another field like `field`, so that its plain sum of products with any third is the sum of that
    one's inner products with the variables of `field`. So it is the gradient of half their integrated squares. */
GF_API GfErrorCode GfFieldWeigh(GfField field, GfField weighed);

/** The least and greatest value of a field. */
GF_API GfErrorCode GfFieldGetRange(GfField field, double *least, double *greatest);

/** The number of blocks in which this rank holds a variable. A block holds values of one component. Local. */
GF_API GfErrorCode GfFieldGetBlockCount(GfField variable, int64_t *count);

/** Borrows this rank's values of one block, until GfFieldRestoreArray(). Local. */
GF_API GfErrorCode GfFieldGetArray(GfField variable, int64_t block, GfAccess access, GfArray *array);

/** The same for those of its values that lie on a boundary, as an array of one axis. On a staggered grid, a component
    that is not stored on the wall has the layer next to it instead, in the same order. Local. */
GF_API GfErrorCode GfFieldGetBoundaryArray(GfField variable, const char *boundary, int64_t block, GfAccess access,
                                           GfArray *array);

/** Returns a borrowed array and clears the handle. Changes reach the field here at the latest. Local. */
GF_API GfErrorCode GfFieldRestoreArray(GfField variable, GfArray *array);

/** The component that an array holds, its number of axes, and its values. Any output may be NULL. Local. */
GF_API GfErrorCode GfArrayGetValues(GfArray array, int64_t *component, int *dimension, double **values);

/** Along one axis: the global index of the first entry, the number of entries (0 on an empty rank), and the step
    between them in the values. Any output may be NULL. Local. */
GF_API GfErrorCode GfArrayGetAxis(GfArray array, int axis, int64_t *start, int64_t *count, int64_t *stride);

/** The positions of the entries: those of `values[n]` begin at `coordinates[n * grid dimension]`. Local. */
GF_API GfErrorCode GfArrayGetCoordinates(GfArray array, const double **coordinates);

/** The volume that each entry stands for in an integral; in a boundary's array, the area of that boundary. Local. */
GF_API GfErrorCode GfArrayGetWeights(GfArray array, const double **weights);

/** The outward unit normals of an array from GfFieldGetBoundaryArray(), laid out as its coordinates. Like those and the
    weights, they are lent until the array is restored. Local. */
GF_API GfErrorCode GfArrayGetNormals(GfArray array, const double **normals);

#endif
