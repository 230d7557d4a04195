// The rubber beam, 20 mm by 2 mm, finer at the clamped corners where the stress is singular.
Point(1) = {0, 0, 0, 2e-5};
Point(2) = {0.02, 0, 0, 5e-4};
Point(3) = {0.02, 0.002, 0, 5e-4};
Point(4) = {0.015, 0.002, 0, 5e-4};
Point(5) = {0, 0.002, 0, 2e-5};
For n In {1:5}
  Line(n) = {n, n % 5 + 1};
EndFor
Curve Loop(1) = {1:5};
Plane Surface(1) = {1};
Field[1] = Distance;
Field[1].PointsList = {1, 5};
Field[2] = MathEval;
Field[2].F = "Min(5e-4, 2e-5 + 0.4 * F1)";
Background Field = 2;
Mesh.MeshSizeFromPoints = 0;
Mesh.MeshSizeExtendFromBoundary = 0;
Physical Curve("clamp") = {5};
Physical Curve("end") = {2};
Physical Curve("last quarter") = {3};
Physical Surface("rubber") = {1};
