// The channel and cylinder of Schäfer and Turek (1996).
DefineConstant[fineness = 1];
Point(1) = {0, 0, 0};
Point(2) = {2.2, 0, 0};
Point(3) = {2.2, 0.41, 0};
Point(4) = {0, 0.41, 0};
Point(9) = {0.2, 0.2, 0};
For n In {1:4}
  Point(4 + n) = {0.2 + 0.05 * Cos(n * Pi / 2), 0.2 + 0.05 * Sin(n * Pi / 2), 0};
EndFor
For n In {1:4}
  Line(n) = {n, n % 4 + 1};
  Circle(4 + n) = {4 + n, 9, 5 + n % 4};
EndFor
Curve Loop(1) = {1:4};
Curve Loop(2) = {5:8};
Plane Surface(1) = {1, 2};
Field[1] = MathEval;
Field[1].F = Sprintf("Min(0.003 + 0.16 * (Sqrt((x - 0.2)^2 + (y - 0.2)^2) - 0.05), 0.017 + 0.015 * x) / %g", fineness);
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.ElementOrder = 2;
Physical Curve("inlet") = {4};
Physical Curve("outlet") = {2};
Physical Curve("walls") = {1, 3};
Physical Curve("cylinder") = {5:8};
Physical Surface("fluid") = {1};
