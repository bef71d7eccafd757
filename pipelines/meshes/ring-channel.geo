// The cylinder of Codina (2002). The paper's 2100 nodes and 4000 triangles are those of 21 rings of 100 nodes. It does
// not give their spacing; here the first cells are about square. To mesh it again: gmsh -2 ring-channel.geo

Point(1) = {0, 0, 0};
Point(2) = {16, 0, 0};
Point(3) = {16, 8, 0};
Point(4) = {0, 8, 0};
Point(10) = {4, 4, 0};
For k In {1:4}
  Point(10 + k) = {4 + Cos((2 * k + 3) * Pi / 4) / 2, 4 + Sin((2 * k + 3) * Pi / 4) / 2, 0};
EndFor
For k In {1:4}
  Line(k) = {k, k % 4 + 1};
  Circle(10 + k) = {10 + k, 10, 11 + k % 4};
  Line(20 + k) = {10 + k, k};
EndFor

Transfinite Curve{1:4, 11:14} = 26;
Transfinite Curve{21:24} = 21 Using Progression 1.15;
For k In {1:4}
  Curve Loop(k) = {20 + k, k, -(21 + k % 4), -(10 + k)};
  Plane Surface(k) = {k};
  Transfinite Surface{k} Alternate;
EndFor

Physical Curve("inlet") = {4};
Physical Curve("outlet") = {2};
Physical Curve("sides") = {1, 3};
Physical Curve("cylinder") = {11:14};
Physical Surface("fluid") = {1:4};
