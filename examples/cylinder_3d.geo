// The channel and cylinder of Schäfer and Turek's (1996) case 3D-1Z.
SetFactory("OpenCASCADE");
DefineConstant[fineness = 1];
h = 0.41;
Box(1) = {0, 0, 0, 2.5, h, h};
Cylinder(2) = {0.5, 0.2, 0, 0, 0, h, 0.05};
BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};
Field[1] = MathEval;
Field[1].F = Sprintf("Min(0.018 + 0.35 * (Sqrt((x - 0.5)^2 + (y - 0.2)^2) - 0.05), 0.06 + 0.03 * x) / %g", fineness);
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.ElementOrder = 2;
e = 1e-4;
Physical Surface("inlet") = Surface In BoundingBox{-e, -e, -e, e, 1, 1};
Physical Surface("outlet") = Surface In BoundingBox{2.5 - e, -e, -e, 3, 1, 1};
Physical Surface("cylinder") = Surface In BoundingBox{0.4, 0.1, -e, 0.6, 0.3, 1};
Physical Volume("fluid") = {3};
