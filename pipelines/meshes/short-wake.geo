// A cylinder of diameter 1, with the outlet four diameters behind it. To mesh it again: gmsh -2 short-wake.geo

near = 0.05; // The size of the cells on the cylinder,
wake = 0.12; // in the middle of the outlet,
far = 0.8; // and upstream.

Point(1) = {-3.5, -3.5, 0, far};
Point(2) = {4.5, -3.5, 0, far};
Point(3) = {4.5, -1.6, 0, wake};
Point(4) = {4.5, 1.6, 0, wake};
Point(5) = {4.5, 3.5, 0, far};
Point(6) = {-3.5, 3.5, 0, far};
For k In {1:6}
  Line(k) = {k, k % 6 + 1};
EndFor

Point(10) = {0, 0, 0};
Point(11) = {0.5, 0, 0, near};
Point(12) = {0, 0.5, 0, near};
Point(13) = {-0.5, 0, 0, near};
Point(14) = {0, -0.5, 0, near};
For k In {1:4}
  Circle(10 + k) = {10 + k, 10, 11 + k % 4};
EndFor

Curve Loop(1) = {1:6};
Curve Loop(2) = {11:14};
Plane Surface(1) = {1, 2};

Physical Curve("inlet") = {6};
Physical Curve("outlet") = {2:4};
Physical Curve("sides") = {1, 5};
Physical Curve("cylinder") = {11:14};
Physical Surface("fluid") = {1};

Mesh.ElementOrder = 2;
