// A layered vocal fold, 10 mm long, on the wall of half a channel. The outline is drawn after Kosík (2010).
height = 0.0075;
Point(1) = {-0.012, 0, 0};
Point(2) = {0.04, 0, 0};
Point(3) = {0.04, height, 0};
Point(4) = {-0.012, height, 0};
// Each outline is the one before, shrunk towards the middle of the base.
xs[] = {-5, -3.6, -1.2, 1.4, 3.4, 4.5, 5};
ys[] = {0, 2.2, 4.5, 5.7, 5.3, 3.2, 0};
shares[] = {1, 0.96, 0.8, 0.62};
For k In {0:3}
  For n In {0:6}
    Point(10 * k + 10 + n) = {1e-3 * shares[k] * xs[n], 1e-3 * shares[k] * ys[n], 0};
  EndFor
  Spline(10 + k) = {10 * k + 10 : 10 * k + 16};
EndFor
For k In {0:2}
  Line(20 + k) = {10 * k + 20, 10 * k + 10};
  Line(30 + k) = {10 * k + 16, 10 * k + 26};
  Curve Loop(10 + k) = {10 + k, 30 + k, -(11 + k), 20 + k};
  Plane Surface(10 + k) = {10 + k};
EndFor
Line(23) = {46, 40};
Curve Loop(13) = {13, 23};
Plane Surface(13) = {13};
Line(1) = {1, 10};
Line(2) = {16, 2};
Line(3) = {2, 3};
Line(4) = {3, 4};
Line(5) = {4, 1};
Curve Loop(1) = {1, 10, 2:5};
Plane Surface(1) = {1};
Field[1] = MathEval;
Field[1].F = "Min(2.5e-4 + 0.06 * Sqrt((x - 0.003)^2 + 3 * (y - 0.006)^2), 1.3e-3)";
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.ElementOrder = 2;
Physical Curve("inlet") = {5};
Physical Curve("outlet") = {3};
Physical Curve("middle") = {4};
Physical Curve("base") = {20:23, 30:32};
Physical Surface("fluid") = {1};
Physical Surface("solid") = {10:13};
Physical Surface("skin") = {10};
Physical Surface("cover") = {11};
Physical Surface("ligament") = {12};
Physical Surface("muscle") = {13};
