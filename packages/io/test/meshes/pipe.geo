// A quarter of a pipe of radius 1 and length 2, along z. With cells = 1 it has hexahedra, and with 2 prisms.
DefineConstant[ cells = 0 ];
Point(1) = {0, 0, 0, 0.8};
Point(2) = {1, 0, 0, 0.8};
Point(3) = {0, 1, 0, 0.8};
Line(1) = {1, 2};
Circle(2) = {2, 1, 3};
Line(3) = {3, 1};
Curve Loop(1) = {1:3};
Plane Surface(1) = {1};
If (cells == 0)
  made[] = Extrude {0, 0, 2} { Surface{1}; };
Else
  made[] = Extrude {0, 0, 2} { Surface{1}; Layers{2}; Recombine; };
EndIf
If (cells == 1)
  Transfinite Curve{1:3} = 3;
  Recombine Surface{1};
EndIf
Physical Surface("inlet") = {1};
Physical Surface("outlet") = {made[0]};
Physical Surface("wall") = {made[3]};
Physical Surface("mirrors") = {made[2], made[4]};
Physical Volume("fluid") = {made[1]};
