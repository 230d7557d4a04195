// The channel, cylinder and flag of Turek and Hron (2006).
DefineConstant[fineness = 1];
root = 0.2 + Sqrt(0.05^2 - 0.01^2);
Point(1) = {0, 0, 0};
Point(2) = {2.5, 0, 0};
Point(3) = {2.5, 0.41, 0};
Point(4) = {0, 0.41, 0};
Point(5) = {root, 0.19, 0};
Point(6) = {0.6, 0.19, 0};
Point(7) = {0.6, 0.21, 0};
Point(8) = {root, 0.21, 0};
Point(9) = {0.2, 0.2, 0};
Point(10) = {0.15, 0.2, 0};
For n In {1:4}
  Line(n) = {n, n % 4 + 1};
EndFor
For n In {5:7}
  Line(n) = {n, n + 1};
EndFor
Circle(8) = {8, 9, 10};
Circle(9) = {10, 9, 5};
Circle(10) = {8, 9, 5};
Curve Loop(1) = {1:4};
Curve Loop(2) = {5:9};
Curve Loop(3) = {5:7, 10};
Plane Surface(1) = {1, 2};
Plane Surface(2) = {3};
Field[1] = Distance;
Field[1].CurvesList = {5:9};
Field[1].NumPointsPerCurve = 200;
Field[2] = Distance;
Field[2].PointsList = {5:8};
Field[3] = MathEval;
Field[3].F = Sprintf("Min(Min(0.011 + 0.2 * F1, 0.002 + 0.4 * F2), 0.026 + 0.05 * Max(x - 0.7, 0)) / %g", fineness);
Background Field = 3;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.ElementOrder = 2;
Physical Curve("inlet") = {4};
Physical Curve("outlet") = {2};
Physical Curve("body") = {5:9};
Physical Curve("root") = {10};
Physical Surface("fluid") = {1};
Physical Surface("solid") = {2};
