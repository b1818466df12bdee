// A winding river that widens into a bay with an island, in metres.
//   gmsh -2 -format msh41 estuary.geo
//
// For x from 0 (boundary "river") to 6000 ("sea") the banks ("shore") are y = c(x) +- w(x), with
//   c = 350 * sin(x / 600) + 90 * sin(x / 230)
//   w = 170 + 40 * sin(x / 310) + 1100 * (x / 6000)^3
// In the coordinate s = (y - c) / w, which is -1 and 1 on the banks, the "island" is the ellipse
//   r = 1, where r = ((x - 4900) / 400)^2 + (s / 0.25)^2.
// The stream function
//   psi = Q / 2 * s * (1 - 1 / r) / (1 - 1 / (((x - 4900) / 400)^2 + 16))
// is -Q/2 and Q/2 on the banks and 0 round the island: a flow of Q m^2/s towards the sea.
// Every boundary node lies on these curves, because each boundary edge is a line of its own.

Macro Place
  c = 350 * Sin(x / 600) + 90 * Sin(x / 230);
  w = 170 + 40 * Sin(x / 310) + 1100 * (x / 6000)^3;
  Point(newp) = {x, c + s * w, 0};
Return

// Steps along a bank grow towards the sea, as the cells do.
steps = 140;
For i In {0 : 2 * steps + 1}
  t = (i <= steps ? i : 2 * steps + 1 - i) / steps;
  x = 6000 * t * (0.8 + 0.2 * t);
  s = i <= steps ? -1 : 1;
  Call Place;
EndFor
rim = 2 * steps + 2;
For i In {1 : rim}
  Line(i) = {i, i % rim + 1};
EndFor

island = 44;
For i In {1 : island}
  x = 4900 + 400 * Cos(2 * Pi * i / island);
  s = 0.25 * Sin(2 * Pi * i / island);
  Call Place;
EndFor
For i In {1 : island}
  Line(rim + i) = {rim + i, rim + i % island + 1};
EndFor

Curve Loop(1) = {1 : rim};
Curve Loop(2) = {rim + 1 : rim + island};
Plane Surface(1) = {1, 2};

Transfinite Curve{1 : steps, steps + 2 : rim - 1, rim + 1 : rim + island} = 2;
Field[1] = MathEval;
Field[1].F = "40 + 24 * x / 6000";
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;

Physical Curve("river") = {rim};
Physical Curve("sea") = {steps + 1};
Physical Curve("shore") = {1 : steps, steps + 2 : rim - 1};
Physical Curve("island") = {rim + 1 : rim + island};
Physical Surface("water") = {1};
