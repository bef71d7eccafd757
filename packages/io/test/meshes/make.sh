#!/bin/sh
# Makes the meshes of this folder again. The committed ones are from Gmsh 4.8.4.
cd "$(dirname "$0")" || exit 1
mesh() {
  name=$1
  shift
  gmsh -v 1 "${name%%-*}.geo" -3 "$@" -o "$name.msh"
}
incomplete="Mesh.SecondOrderIncomplete = 1;"

mesh plate-41 -order 2
mesh plate-41-binary -order 2 -bin
mesh plate-41-parametric -order 2 -save_parametric
mesh plate-41-partitioned -order 2 -part 3
mesh plate-41-all -order 2 -save_all
mesh plate-40 -order 2 -format msh40 -save_parametric
mesh plate-22 -order 2 -format msh22
mesh plate-22-binary -order 2 -format msh22 -bin
mesh plate-22-parametric -order 2 -format msh22 -bin -save_parametric
mesh plate-22-ungrouped -order 2 -format msh22 -save_all
mesh plate-linear
mesh plate-cubic -order 3 -bin
mesh plate-quadrilaterals -order 2 -setnumber quadrilaterals 1
mesh plate-incomplete -order 2 -setnumber quadrilaterals 1 -string "$incomplete"
mesh plate-mixed -order 2 -setnumber quadrilaterals 2

mesh pipe-linear
mesh pipe-41 -order 2 -bin -save_parametric
mesh pipe-22 -order 2 -format msh22
mesh pipe-hexahedra-linear -setnumber cells 1
mesh pipe-hexahedra -order 2 -setnumber cells 1
mesh pipe-incomplete -order 2 -setnumber cells 1 -string "$incomplete"
mesh pipe-prisms -setnumber cells 2

mesh halves-41 -order 2
mesh halves-41-binary -bin
mesh halves-40 -format msh40
mesh halves-22 -format msh22 -bin
mesh halves-torus -setnumber periodic 2
