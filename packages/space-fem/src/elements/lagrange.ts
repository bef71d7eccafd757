import { lagrange } from "@leray/mesh"
import type { Element } from "./element.ts"

/** P1 on simplices and Q1 on cubes: a node at each vertex. */
export const linear: Element = (cell) => lagrange(cell, 1)

/** P2 on simplices, with nodes at vertices and on edges; Q2 on cubes, with a node on every entity. */
export const quadratic: Element = (cell) => lagrange(cell, 2)
