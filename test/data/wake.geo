// A cylinder of unit diameter, far from any wall.
Point(1) = {-40, -50, 0};
Point(2) = {60, -50, 0};
Point(3) = {60, 50, 0};
Point(4) = {-40, 50, 0};
Point(9) = {0, 0, 0};
For n In {1:4}
  Point(4 + n) = {Cos(n * Pi / 2) / 2, Sin(n * Pi / 2) / 2, 0};
EndFor
For n In {1:4}
  Line(n) = {n, n % 4 + 1};
  Circle(4 + n) = {4 + n, 9, 5 + n % 4};
EndFor
Curve Loop(1) = {1:4};
Curve Loop(2) = {5:8};
Plane Surface(1) = {1, 2};
Field[1] = MathEval;
Field[1].F = "0.03 + 0.24 * Sqrt(y^2 + Min(x, 0)^2 + 0.12 * Max(x, 0)^2)";
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.ElementOrder = 2;
Physical Curve("inlet") = {1, 3, 4};
Physical Curve("outlet") = {2};
Physical Surface("fluid") = {1};
