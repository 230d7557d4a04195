// FSI3 has thinner boundary layers.
fineness = 1.4;
Include "turek_hron.geo";
