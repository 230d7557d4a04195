fineness = 1.43;
Include "../../examples/cylinder.geo";
