// A channel 1.5 long and 1 high whose floor turns up by 15 degrees at x = 0.3, for an oblique shock.
//   gmsh -2 -format msh41 wedge.geo

size = 0.028;
Point(1) = {0, 0, 0, size};
Point(2) = {0.3, 0, 0, size};
Point(3) = {1.5, 1.2 * Tan(15 * Pi / 180), 0, size};
Point(4) = {1.5, 1, 0, size};
Point(5) = {0, 1, 0, size};
For i In {1 : 5}
  Line(i) = {i, i % 5 + 1};
EndFor
Curve Loop(1) = {1 : 5};
Plane Surface(1) = {1};

Physical Curve("wall") = {1, 2};
Physical Curve("outlet") = {3};
Physical Curve("top") = {4};
Physical Curve("inlet") = {5};
Physical Surface("gas") = {1};
