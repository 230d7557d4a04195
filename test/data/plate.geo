// The tapered membrane of the NAFEMS benchmark FV32. The two binary files beside this are its meshes.
DefineConstant[size = 0.5, reversed = 0];
Point(1) = {0, 0, 0, size};
Point(2) = {10, 2, 0, size};
Point(3) = {10, 3, 0, size};
Point(4) = {0, 5, 0, size};
Point(9) = {20, 20, 0, size};
For n In {1:4}
  Line(n) = {n, n % 4 + 1};
EndFor
Curve Loop(1) = {1:4};
Plane Surface(1) = {1};
Physical Point("corner", 1) = {1, 9};
Physical Curve("côté fixé $1", 1) = {4 - 8 * reversed};
Physical Curve("all sides", 2) = {1:4};
Physical Surface("plate", 1) = {1 - 2 * reversed};
Physical Surface("again", 2) = {1};
