// The backward step of Blasco, Codina and Huerta (1998), in quadrilaterals. To mesh it again: gmsh -2 step.geo
// The inlet is 1 high and 2 long. Behind it the floor drops by 0.9.

xs[] = {-2, 0, 38, 38, 38, 0, -2, 0};
ys[] = {0, 0, 0, -0.9, 1, 1, 1, -0.9};
For k In {1:8}
  Point(k) = {xs[k - 1], ys[k - 1], 0};
EndFor
from[] = {1, 7, 2, 6, 8, 1, 2, 3, 8, 4};
to[] = {2, 6, 3, 5, 4, 7, 6, 5, 2, 3};
For k In {1:10}
  Line(k) = {from[k - 1], to[k - 1]};
EndFor

Curve Loop(1) = {1, 7, -2, -6};
Curve Loop(2) = {3, 8, -4, -7};
Curve Loop(3) = {5, 10, -3, -9};
For k In {1:3}
  Plane Surface(k) = {k};
EndFor
Transfinite Curve{1, 2} = 7 Using Progression 0.8;
Transfinite Curve{3, 4, 5} = 49 Using Progression 1.055;
Transfinite Curve{6:10} = 6;
Transfinite Surface{1:3};
Recombine Surface{1:3};

Physical Curve("inlet") = {6};
Physical Curve("outlet") = {8, 10};
Physical Curve("floor") = {5};
Physical Curve("ceiling") = {2, 4};
Physical Curve("step") = {1, 9};
Physical Surface("fluid") = {1:3};
