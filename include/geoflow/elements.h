/** @file
    Writing an operator on finite elements, by its weak form at points.

    The rows of a variable `u` are the integrals of `phi . f0 + grad phi : f1`, for each of its shape functions `phi`. A
    term is a function that sets `f0` and `f1` on a batch of points, from the values, gradients and coefficients there.
    The library does the rest: the loops, the constraints, the Jacobian and the choice of a solver. All variables of the
    operator must be on Lagrange elements of one mesh. The built-in models on elements are written in this way.

    Every array of a batch has a row of `count` numbers for each entry, so entry `e` of point `n` is at
    `e * count + n`. The entries of a gradient are `component * dimension + axis`. Arrays are lent until the function
    returns. The functions run on each rank alone, any number of times, and must not call collective functions. */
#ifndef GEOFLOW_ELEMENTS_H
#define GEOFLOW_ELEMENTS_H

#include "custom.h"

/** Some points in cells or on faces; valid during the callback that receives it. */
typedef struct GfBatch_ *GfBatch;

/** Works on the `count` points of a batch, each of which must be treated alone. */
typedef GfErrorCode (*GfBatchFunction)(GfBatch batch, int64_t count, void *user);

/** What is taken of a function at a point. */
typedef enum {
  GF_PART_VALUE = 0,     /**< its components */
  GF_PART_GRADIENT = 1,  /**< their derivatives along each axis */
  GF_PART_LAPLACIAN = 2, /**< of each component, as if the cell were straight; for stabilisation */
  GF_PART_CENTRE = 3     /**< the components at the centre of the point's cell; for the same */
} GfPart;

/** Sets the term in the cells, which takes the place of a residual. Its `tangent` may be NULL, and is then differenced
    at the points. A tangent treats coefficients as given: what those take from the state is always differenced. The
    operator's coefficients may from now on differ between regions, and it has the choice `linear_solver` of
    elasticity.h, which counts if it has one variable. */
GF_API GfErrorCode GfOperatorSetCellTerm(GfOperator op, GfBatchFunction term, GfBatchFunction tangent);

/** A further term whose points are the nodes, with positive weights, as for a lumped mass. NULL removes it. */
GF_API GfErrorCode GfOperatorSetLumpedTerm(GfOperator op, GfBatchFunction term, GfBatchFunction tangent);

/** Gives a boundary quantity a term on the faces where it holds. On each face, the quantity of a `variable` that was
    prescribed last holds. A quantity that the operator lacks is added, as a scalar. */
GF_API GfErrorCode GfOperatorSetBoundaryTerm(GfOperator op, const char *quantity, const char *variable,
                                             GfBatchFunction term, GfBatchFunction tangent);

/** What a boundary quantity does to a variable at the nodes of its faces. */
typedef enum {
  GF_CONSTRAINT_NONE = 0,    /**< nothing */
  GF_CONSTRAINT_VALUE = 1,   /**< fixes it to the quantity; where two meet, the later holds */
  GF_CONSTRAINT_FLOW = 2,    /**< the same for a velocity, but where two meet, each keeps its flow through its faces */
  GF_CONSTRAINT_WALL = 3,    /**< the same, with the velocity of the mesh for the value */
  GF_CONSTRAINT_SLIDING = 4, /**< fixes a vector's normal component to that of the mesh's velocity, or to zero */
  GF_CONSTRAINT_LOAD = 5     /**< fixes nothing, but takes the quantity from each node's rows as it is */
} GfConstraint;

/** Makes a boundary quantity a constraint. One that the operator lacks is added, in the shape that it needs. With
    #GF_TRAIT_DEFINITE, terms see the given values from the start, which keeps the Jacobian symmetric. */
GF_API GfErrorCode GfOperatorSetConstraint(GfOperator op, const char *quantity, const char *variable,
                                           GfConstraint constraint);

/** The quantity that holds, with the value 0, on outer faces where its variable has none. */
GF_API GfErrorCode GfOperatorSetDefaultQuantity(GfOperator op, const char *quantity);

/** Lets the mesh move, by adding the coefficients `mesh_displacement` and `mesh_velocity`; see navier_stokes.h. */
GF_API GfErrorCode GfOperatorAllowMeshMotion(GfOperator op);

/** The number of coordinates. Local, as are all functions of a batch. */
GF_API GfErrorCode GfBatchGetDimension(GfBatch batch, int *dimension);

/** The evaluation, for its time, step and parameters. */
GF_API GfErrorCode GfBatchGetEvaluation(GfBatch batch, GfEvaluation *evaluation);

/** The coordinates. */
GF_API GfErrorCode GfBatchGetPositions(GfBatch batch, const double **positions);

/** The outward unit normal. In cells it is an error. */
GF_API GfErrorCode GfBatchGetNormals(GfBatch batch, const double **normals);

/** The matrix G of the cell for which h is about its length along b, if b . G b is the square of |b|/h. */
GF_API GfErrorCode GfBatchGetMetric(GfBatch batch, const double **metric);

/** A part of any variable of the state on this mesh (`order` 0), or of its first or second time derivative. */
GF_API GfErrorCode GfBatchGetVariable(GfBatch batch, const char *name, int order, GfPart part, const double **values);

/** One of the operator's coefficients, whatever form it was given in. */
GF_API GfErrorCode GfBatchGetCoefficient(GfBatch batch, const char *name, const double **values);

/** In a boundary term, the value of its quantity. */
GF_API GfErrorCode GfBatchGetQuantity(GfBatch batch, const double **values);

/** A part of the mesh's velocity, which is zero unless it moves. */
GF_API GfErrorCode GfBatchGetMeshVelocity(GfBatch batch, GfPart part, const double **values);

/** In a term: `f0` of one of the operator's variables for #GF_PART_VALUE, or `f1` for #GF_PART_GRADIENT. It starts as
    zero. */
GF_API GfErrorCode GfBatchGetTerm(GfBatch batch, const char *variable, GfPart part, double **values);

/** In a tangent: the derivative of that by a part of one of the operator's variables, or of a time derivative. Its
    entries are `row * columns + column`, where those count the entries of the two parts. It starts as zero. */
GF_API GfErrorCode GfBatchGetTangent(GfBatch batch, const char *variable, GfPart part, const char *by, int order,
                                     GfPart by_part, double **values);

/** In a function that is integrated or sampled: its result, which starts as zero. */
GF_API GfErrorCode GfBatchGetResult(GfBatch batch, double **values);

/** The entries of GfBatchGetQuantity() and of GfBatchGetResult(), or 0 for one that this batch does not have. Either
    output may be NULL. */
GF_API GfErrorCode GfBatchGetEntryCounts(GfBatch batch, int64_t *quantity, int64_t *result);

/** For a diagnostic: integrates a function of `width` entries over a boundary, or over the domain for NULL. Collective,
    so not for the function of a batch. */
GF_API GfErrorCode GfEvaluationIntegrate(GfEvaluation evaluation, const char *boundary, GfBatchFunction function,
                                         void *user, int width, double integrals[]);

/** For a derived field: samples a function at the nodes of the operator's first variable, with the mean of the cells
    around each. The caller destroys the field. Collective. */
GF_API GfErrorCode GfEvaluationCreateNodalField(GfEvaluation evaluation, const char *name, GfShape shape,
                                                GfBatchFunction function, void *user, GfField *field);

/** What a variable's rows exert on its constraints on a boundary, by component: the force on a support, or the heat
    that flows out. Where boundaries meet, each has its own share, so the reactions add up to the load. Collective. */
GF_API GfErrorCode GfEvaluationGetReaction(GfEvaluation evaluation, const char *boundary, const char *variable,
                                           double reaction[]);

/** The same on each node, as a variable called `name`. The caller destroys the field. Collective. */
GF_API GfErrorCode GfEvaluationCreateReactionField(GfEvaluation evaluation, const char *variable, const char *name,
                                                   GfField *field);

#endif
