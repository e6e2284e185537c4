// Quadrangles beside triangles that run clockwise round a hole, with what else a reader may trip on. The files are from
// gmsh -2 mixed.geo -format msh22 or msh41, with and without -bin; the binary 4.1 with -save_all -save_parametric -part 2.
Mesh.MeshSizeMin = 0.7;
Mesh.FirstNodeTag = 50;
Point(1) = {0, 0, 2}; Point(2) = {1, 0, 2}; Point(3) = {3, 0, 2};
Point(4) = {3, 1, 2}; Point(5) = {1, 1, 2}; Point(6) = {0, 1, 2};
Point(7) = {1.5, 0.25, 2}; Point(8) = {2.5, 0.25, 2}; Point(9) = {2, 0.75, 2};
Point(10) = {9, 9, 9};
For k In {1 : 6}
  Line(k) = {k, k % 6 + 1};
EndFor
Line(7) = {2, 5}; Line(8) = {7, 8}; Line(9) = {8, 9}; Line(10) = {9, 7};
Curve Loop(1) = {1, 7, 5, 6}; Curve Loop(2) = {7, -4, -3, -2}; Curve Loop(3) = {8, 9, 10};
Plane Surface(1) = {1}; Plane Surface(2) = {2, 3};
Transfinite Curve{1, 5, 6, 7} = 3; Transfinite Surface{1}; Recombine Surface{1};
Physical Curve("way in", 1) = {6};
Physical Curve("wall", 2) = {1, 2, -4, 5};
Physical Curve(7) = {3};
Physical Curve("Hindernis ü", 8) = {8, 9, 10};
Physical Curve("seam", 9) = {7};
Physical Point("corner", 1) = {1};
Physical Surface("all", 1) = {1, 2};
Physical Surface("left", 2) = {1};
