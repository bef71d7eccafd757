// The equilateral cavity of Guermond and Quartapelle (1997), §7.2. To mesh it again: gmsh -2 triangle.geo

Point(1) = {0, -2, 0};
Point(2) = {Sqrt(3), 1, 0};
Point(3) = {-Sqrt(3), 1, 0};
For k In {1:3}
  Line(k) = {k, k % 3 + 1};
EndFor
Transfinite Curve {1:3} = 51; // 300 quadratic nodes on the sides, as in the paper.
Curve Loop(1) = {1:3};
Plane Surface(1) = {1};

Physical Curve("right") = {1};
Physical Curve("lid") = {2};
Physical Curve("left") = {3};
Physical Surface("fluid") = {1};
