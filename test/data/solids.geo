// Three unit cubes on one another. The lowest two are of hexahedra and prisms; the third has tetrahedra and pyramids.
Point(1) = {0, 0, 0, 0.4};
Point(2) = {1, 0, 0, 0.4};
Point(3) = {1, 1, 0, 0.4};
Point(4) = {0, 1, 0, 0.4};
For n In {1:4}
  Line(n) = {n, n % 4 + 1};
EndFor
Curve Loop(1) = {1:4};
Plane Surface(1) = {1};
Recombine Surface{1};
Mesh.RecombinationAlgorithm = 0;
layers[] = Extrude {0, 0, 2} {Surface{1}; Layers{3}; Recombine;};
free[] = Extrude {0, 0, 1} {Surface{layers[0]};};
Physical Volume("all") = {layers[1], free[1]};
Physical Surface("skin") = CombinedBoundary{Volume{layers[1], free[1]};};
