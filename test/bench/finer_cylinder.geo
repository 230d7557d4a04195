fineness = 1.79;
Include "../../examples/cylinder.geo";
