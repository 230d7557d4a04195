// A quarter of the elastic tube of Gerbeau and Vidrascu (2003), along z, in cm. A thin ring of fluid holds the boundary
// layer, which the wall drags along, and the layers are thinner at the clamped ends.
radii[] = {0.475, 0.5, 0.6};
Point(1) = {0, 0, 0};
For k In {0:2}
  Point(10 + k) = {radii[k], 0, 0};
  Point(20 + k) = {0, radii[k], 0};
  Circle(10 + k) = {10 + k, 1, 20 + k};
EndFor
Line(1) = {1, 10};
Line(2) = {20, 1};
Transfinite Curve{10:12} = 6;
Transfinite Curve{1, 2} = 3;
Curve Loop(1) = {1, 10, 2};
Plane Surface(1) = {1};
For k In {0:1}
  Line(20 + k) = {10 + k, 11 + k};
  Line(30 + k) = {21 + k, 20 + k};
  Transfinite Curve{20 + k, 30 + k} = 2;
  Curve Loop(2 + k) = {20 + k, 11 + k, 30 + k, -10 - k};
  Plane Surface(2 + k) = {2 + k};
  Transfinite Surface{2 + k};
EndFor
core[] = Extrude {0, 0, 5} { Surface{1}; Layers{{4, 46, 3}, {0.03, 0.97, 1}}; };
ring[] = Extrude {0, 0, 5} { Surface{2}; Layers{{4, 46, 3}, {0.03, 0.97, 1}}; };
wall[] = Extrude {0, 0, 5} { Surface{3}; Layers{{4, 46, 3}, {0.03, 0.97, 1}}; };
Mesh.ElementOrder = 2;
Physical Surface("inlet") = {1, 2};
Physical Surface("outlet") = {core[0], ring[0]};
Physical Surface("ends") = {3, wall[0]};
Physical Surface("planes") = {core[2], core[4], ring[2], ring[4], wall[2], wall[4]};
Physical Volume("fluid") = {core[1], ring[1]};
Physical Volume("solid") = {wall[1]};
