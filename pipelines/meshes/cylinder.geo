// The channel and the cylinder of Schäfer and Turek (1996). To mesh it again: gmsh -2 cylinder.geo
// Another fineness: gmsh -2 cylinder.geo -clscale 0.5 -o finer.msh

near = 0.005; // The size of the cells on the cylinder,
wake = 0.024; // beside it and in its near wake,
far = 0.055; // and at the outlet.

Point(1) = {0, 0, 0, 1.3 * wake};
Point(2) = {0.3, 0, 0, wake};
Point(3) = {2.2, 0, 0, far};
Point(4) = {2.2, 0.41, 0, far};
Point(5) = {0.3, 0.41, 0, wake};
Point(6) = {0, 0.41, 0, 1.3 * wake};
For k In {1:6}
  Line(k) = {k, k % 6 + 1};
EndFor

// The pressure is read at points 11 and 13.
Point(10) = {0.2, 0.2, 0};
Point(11) = {0.25, 0.2, 0, near};
Point(12) = {0.2, 0.25, 0, near};
Point(13) = {0.15, 0.2, 0, near};
Point(14) = {0.2, 0.15, 0, near};
For k In {1:4}
  Circle(10 + k) = {10 + k, 10, 11 + k % 4};
EndFor

Curve Loop(1) = {1:6};
Curve Loop(2) = {11:14};
Plane Surface(1) = {1, 2};

Physical Curve("inlet") = {6};
Physical Curve("outlet") = {3};
Physical Curve("walls") = {1, 2, 4, 5};
Physical Curve("cylinder") = {11:14};
Physical Surface("fluid") = {1};

Mesh.ElementOrder = 2;
