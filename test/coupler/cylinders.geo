// A disc of radius 1 in a fluid that a circle of radius 2 encloses.
SetFactory("OpenCASCADE");
Circle(1) = {0, 0, 0, 1};
Circle(2) = {0, 0, 0, 2};
Curve Loop(1) = {1};
Plane Surface(1) = {1};
Curve Loop(2) = {2};
Curve Loop(3) = {1};
Plane Surface(2) = {2, 3};
Mesh.MeshSizeMax = 0.2;
Mesh.ElementOrder = 2;
Physical Surface("solid") = {1};
Physical Surface("fluid") = {2};
