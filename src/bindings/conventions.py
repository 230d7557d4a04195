"""What a C declaration cannot say: how long its arrays are, and which of its pointers may be NULL.

A rule is a pattern of functions, some names of parameters, and what holds for those. The first rule that fits counts.
"""

# The extents of an array, slowest first. A rule fits only a function that has every parameter which it mentions. An
# integer parameter that is an extent of an input is taken from that array, and so is not asked of the caller.
# The functions called here are those of python/geoflow/_sizes.py and fortran/template.f90. The word `complex` makes
# pairs of doubles one number; `kept` means that the library goes on using the caller's own array. A number in a
# declaration's brackets needs no rule.
EXTENTS = [
    # Grids
    ("GfGridCreateMesh", "points", "point_count, dimension"),
    ("GfGridCreateTriangles", "points", "point_count, 2"),
    ("*", "point_numbers", "point_count"),
    ("*", "cells", "cell_count, nodes_per_cell"),
    ("*", "cell_tags", "cell_count"),
    ("*", "faces", "face_count, nodes_per_face"),
    ("*", "face_tags", "face_count"),
    ("*", "edges", "edge_count, 2"),
    ("*", "edge_tags", "edge_count"),
    ("GfGrid*", "cells lower upper", "dimension"),
    ("GfGrid*", "lower upper", "dimension_of(grid)"),
    ("*", "bounds", "count + 1"),
    ("*", "periods", "count, dimension_of(grid)"),
    ("*Chebyshev", "degrees", "layers_of(grid)"),
    # Lists
    ("*", "names boundaries choices parts participants nodes heights radii samples", "count"),
    ("*", "residuals corrections", "count"),
    ("*", "table", "rows, count + 1"),
    ("*Extrapolate *Follow", "values", "count"),
    ("*Follow", "eigenvalues", "complex count"),
    ("*", "eigenvalue", "complex"),
    ("*Pseudospectrum", "points", "complex count"),
    ("*Pseudospectrum", "levels", "count"),
    ("*NeutralCurve", "points", "capacity, 2"),
    ("*Spectrum*", "frequencies amplitudes", "capacity"),
    ("*Spectrum*", "amplitudes", "count // 2 + 1"),
    # Fields
    ("*", "coordinates", "count, dimension_of(variable)"),
    ("*", "coordinates", "count, dimension_of(markers)"),
    ("*", "coordinates", "count, dimension_of(evaluation)"),
    ("GfField*", "values means", "count, components_of(variable)"),
    ("GfField*", "integrals", "components_of(variable)"),
    ("*Legendre", "coefficients", "components_of(variable)"),
    ("GfArray*", "values weights", "entries_of(array)"),
    ("GfArray*", "coordinates normals", "entries_of(array), dimension_of(array)"),
    ("GfMarkers*", "values", "count, property_components(markers, property)"),
    ("GfMarkers*", "values", "markers_of(markers), property_components(markers, property)"),
    # Planets
    ("*Harmonics", "coefficients", "count, components_of(variable), (degree + 1)**2"),
    ("*Harmonics", "coefficients", "components_of(variable), (degree + 1)**2"),
    ("*Geoid", "topography geoid", "2, (degree + 1)**2"),
    ("*PlateMotion", "poles", "count, 3"),
    ("*GeographicTable", "table", "rows, 4"),
    # Operators
    ("GfOperator*", "values", "coefficient_components(op, name)"),
    ("GfOperator*", "values", "quantity_components(op, quantity)"),
    ("GfEvaluation*", "values", "count, quantity_components(evaluation, quantity)"),
    ("GfEvaluation*", "integrals", "width"),
    ("GfEvaluation*", "reaction", "variable_components(evaluation, variable)"),
    ("GfPoints*", "values", "points_of(points), offered_components(points, name)"),
    # Batches
    ("GfBatch*", "positions normals", "dimension_of(batch), points_of(batch)"),
    ("GfBatch*", "metric", "dimension_of(batch), dimension_of(batch), points_of(batch)"),
    ("GfBatch*", "values", "part_entries(batch, variable, part), part_entries(batch, by, by_part), points_of(batch)"),
    ("GfBatch*", "values", "part_entries(batch, variable, part), points_of(batch)"),
    ("GfBatch*", "values", "part_entries(batch, name, part), points_of(batch)"),
    ("GfBatch*MeshVelocity", "values", "vector_entries(batch, part), points_of(batch)"),
    ("GfBatch*Coefficient", "values", "batch_components(batch, name), points_of(batch)"),
    ("GfBatch*Quantity", "values", "quantity_entries(batch), points_of(batch)"),
    ("GfBatch*Result", "values", "result_entries(batch), points_of(batch)"),
    # Coupling
    ("GfParticipant*", "points", "count, dimension"),
    ("GfParticipant*", "points", "count, corners"),
    ("GfParticipant*", "points ends", "count, 2"),
    ("GfParticipant*", "values", "kept place_points(participant, name), components"),
    ("GfParticipant*Storage", "values", "kept count"),
    ("GfCoupler*Data", "points", "count, data_dimension(coupler, participant, name)"),
    ("GfCoupler*Data", "values", "count, data_components(coupler, participant, name)"),
    ("GfCoupler*Interface", "points", "count, interface_dimension(coupler, index)"),
    ("GfCoupler*Interface", "motion load", "count, interface_components(coupler, index)"),
    # The arrays of a callback. Their extents `first` and `second` are given where the callback is handed over, below.
    ("GfPointFunction", "coordinates", "count, first"),
    ("GfPointFunction", "values", "count, second"),
    ("GfTakeFunction GfGiveFunction", "input output", "first, second"),
    ("GfParticipant*", "take give", "count, components"),
    ("GfField*", "function", "dimension_of(variable), components_of(variable)"),
    ("GfField*", "height", "dimension_of(state), 1"),
    ("GfField*", "plate", "dimension_of(variable), 1"),
    ("GfMarkers*", "material", "dimension_of(markers), 1"),
    ("GfMarkers*", "function", "dimension_of(markers), property_components(markers, property)"),
    ("GfOperator*", "function", "dimension_of(op), coefficient_components(op, name)"),
    ("GfOperator*", "function", "dimension_of(op), quantity_components(op, quantity)"),
]

# An input may be NULL if a clause of its function's comment has both `its_name` and NULL. So may these.
NULLABLE = [
    ("*", "tangent setup transposed accept reject hint cell_tags point_numbers degrees boundaries"),
    ("*Residual", "rate acceleration"),
    ("*Diagnostic GfEvaluationIntegrate", "boundary"),
    ("*SetCoefficient*", "region"),
    ("GfEigen* GfResponse*", "state energy"),
    ("*Connect", "variable"),
    ("*LumpedTerm", "term"),
    ("*Fill *PlateMotion", "material plate"),
    ("*SetFunctional", "gradient"),
    ("*CreateWithOperator", "op"),
    ("*CreateDistributed", "advance"),
]

# Python's defaults, for the last parameters of a function.
DEFAULTS = [
    ("*Get*", "order", "0"),
    ("*Get*", "part", '"value"'),
]
