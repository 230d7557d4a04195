/** @file
    Materials that move: markers, passive tracers, and compositional fields, on any staggered grid.

    Name the materials with GfGridAddMaterial(), and give them coefficients as regions: `viscosity@crust`. Join one of
    these operators to Stokes flow, heat or both, and it tells them where each material is. Each follows the input
    `velocity`, by a scheme of second order in time, in steps of any length. Its `courant` (0.5) is the most cells that
    it crosses in a step that the integrator chooses. Solvers and eigenproblems hold it where it is.
    Markers and tracers have no variables, so they need a part that has.

    Markers are part of a state without being variables. GfFieldDuplicate(), snapshots and checkpoints keep them, and
    GfFieldCombine() leaves them alone. A state's markers may be changed between steps; the integrator then starts
    afresh.

    | property of markers | |
    |---|---|
    | `coordinates`, `number` | a number is never given twice |
    | `material`, `volume` | not of tracers |
    | `plastic_strain` | the time integral of the plastic strain rate of Stokes flow; not of tracers |
    | `stress` | the deviatoric stress, a tensor, where there is a `shear_modulus`; a step without one clears it; not of tracers |
    | the caller's | see GfOperatorAddHistory() |

    A cell keeps a marker in each of its corners, by splitting one, and at most twice the markers that it began with, by
    merging pairs of one material. Markers are lost where they leave the grid. */
#ifndef GEOFLOW_MARKERS_H
#define GEOFLOW_MARKERS_H

#include "operator.h"

/** Markers that carry the materials and their history. A state has them as `markers`, and needs GfMarkersFill().

    The coefficient `shear_modulus` (infinite) makes the Stokes flow a Maxwell body with Jaumann's rate. It may differ
    by material, position and state. If the state has the variable `stress`, that holds the elasticity instead. Outside
    a step, as at the start or for GfSolverSolve(), the flow is that of a hundredth of the shortest relaxation time.

    Boundary quantity: `material`, the number of the one that enters, with no history. Without it, what enters is like
    what is inside. Diagnostic: `marker_count`. Derived fields: `material`, the number of the one with the greatest
    share; the share of each, under its name, which is 0 above a free surface; and the mean of `plastic_strain` and of
    each of the caller's histories. */
GF_API GfErrorCode GfOperatorCreateMarkers(GfDiscretization staggered, GfOperator *op);

/** Passive tracers, which are never split or merged. A state has them as `tracers`, and gets them from
    GfMarkersAddTracers(). Diagnostic: `tracer_count`. */
GF_API GfErrorCode GfOperatorCreateTracers(GfDiscretization staggered, GfOperator *op);

/** A field that the flow carries: the scalar variable `name`. Its integral is conserved, and in a flow without
    divergence it stays within its bounds. If a material has that name, the field is its share, and the first material
    without such a field has the rest. Boundary quantity: `name`, where the flow enters; without it, the value
    inside. */
GF_API GfErrorCode GfOperatorCreateComposition(GfDiscretization staggered, const char *name, GfOperator *op);

/** Gives the markers or tracers of `op` a further scalar, before that is joined or has a state. It starts at zero, and
    changes at the rate of the new coefficient `NAME_rate` (0), a constant or a function, which may differ by material.
    That function and those of the other parts' coefficients may ask GfPointsGetValues() for it. That function may
    also ask for the state's scalars in the cells, and for the `strain_rate` of a Stokes flow. There is room for 14. */
GF_API GfErrorCode GfOperatorAddHistory(GfOperator op, const char *name);

/** Lends a state's markers: `markers` or `tracers`, after their operator's scope if that has one. They follow the state
    as it changes, and live as long as it does. Local. */
GF_API GfErrorCode GfFieldGetMarkers(GfField state, const char *name, GfMarkers *markers);

/** Replaces the markers by `per_axis` (2 to 16; 4 is usual, or 3 in 3D) along each axis of each cell, with no history.
    The function gives the number of the material at a point; NULL gives 0. Where materials meet between markers, each
    gets one of its true volume. Tracers refuse it. */
GF_API GfErrorCode GfMarkersFill(GfMarkers markers, int per_axis, GfPointFunction material, void *user);

/** Adds tracers at `count` points within the grid, the same on all ranks; markers of materials refuse it. They are
    numbered on from those added before. */
GF_API GfErrorCode GfMarkersAddTracers(GfMarkers markers, int64_t count, const double coordinates[]);

/** Sets the `material` or a history of every marker. The function may ask GfPointsGetValues() for their properties, and
    for the state's scalars in the cells. On failure nothing changes. */
GF_API GfErrorCode GfMarkersSetFunction(GfMarkers markers, const char *property, GfPointFunction function, void *user);

/** The number of markers on this rank. Local. */
GF_API GfErrorCode GfMarkersGetCount(GfMarkers markers, int64_t *count);

/** The number of components of a property. Local. */
GF_API GfErrorCode GfMarkersGetComponentCount(GfMarkers markers, const char *property, int64_t *count);

/** Fills `values` with a property of this rank's markers, with the components of each together. Their order holds until
    the state changes. Local. */
GF_API GfErrorCode GfMarkersGetValues(GfMarkers markers, const char *property, double values[]);

/** The same, on all ranks, for the `count` markers with the numbers from `first` on, which must have been given out;
    NaN for one that is gone. */
GF_API GfErrorCode GfMarkersGatherValues(GfMarkers markers, const char *property, int64_t first, int64_t count,
                                         double values[]);

/** Their count on this rank, their size and their histories. */
GF_API GfErrorCode GfMarkersDescribe(GfMarkers markers, const char **text);

#endif
