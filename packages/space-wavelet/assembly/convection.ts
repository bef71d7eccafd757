// (u·∇)u for quadratic splines, on a panel of 8 lattice rows: evaluated, multiplied and tested along x in one pass.

import { fromPanel, sweep, toPanel } from "./sweeps"

// @inline
function two(weights: usize, a: v128, b: v128): v128 {
  return f64x2.add(f64x2.mul(v128.load64_splat(weights), a), f64x2.mul(v128.load64_splat(weights, 8), b))
}

// @inline
function three(weights: usize, a: v128, b: v128, c: v128): v128 {
  return f64x2.add(two(weights, a, b), f64x2.mul(v128.load64_splat(weights, 16), c))
}

/** u ∂f/∂x + v ∂f/∂y */
// @inline
function carried(u: v128, v: v128, alongX: v128, alongY: v128): v128 {
  return f64x2.add(f64x2.mul(u, alongX), f64x2.mul(v, alongY))
}

// @inline
function addTo(address: usize, value: v128): void {
  v128.store(address, f64x2.add(v128.load(address), value))
}

/**
 * `lines` is six panels, `gap` bytes apart: the coefficients along x of u, ∂u/∂y, v and ∂v/∂y, and the two loads, which
 * are added to. For each cell, `slots` has the byte offsets in a panel of u's three functions and v's two. `table` has
 * 45 weights: at each of three points the values and slopes of u's and of v's, and then each function's test weights.
 */
function convectPanel(slots: usize, table: usize, cells: i32, lines: usize, gap: usize): void {
  for (let cell: usize = 0; cell < <usize>cells; cell++) {
    const own = slots + 20 * cell
    const at = table + 360 * cell
    for (let lane = lines; lane < lines + 64; lane += 16) {
      const a = lane + <usize>load<u32>(own)
      const b = lane + <usize>load<u32>(own, 4)
      const c = lane + <usize>load<u32>(own, 8)
      const d = lane + 2 * gap + <usize>load<u32>(own, 12)
      const e = lane + 2 * gap + <usize>load<u32>(own, 16)
      const u0 = v128.load(a)
      const u1 = v128.load(b)
      const u2 = v128.load(c)
      const v0 = v128.load(d)
      const v1 = v128.load(e)

      let u = three(at, u0, u1, u2)
      let v = two(at + 48, v0, v1)
      let uy = three(at, v128.load(a + gap), v128.load(b + gap), v128.load(c + gap))
      const firstU = carried(u, v, three(at + 24, u0, u1, u2), uy)
      const firstV = carried(u, v, two(at + 64, v0, v1), two(at + 48, v128.load(d + gap), v128.load(e + gap)))

      u = three(at + 80, u0, u1, u2)
      v = two(at + 128, v0, v1)
      uy = three(at + 80, v128.load(a + gap), v128.load(b + gap), v128.load(c + gap))
      const secondU = carried(u, v, three(at + 104, u0, u1, u2), uy)
      const secondV = carried(u, v, two(at + 144, v0, v1), two(at + 128, v128.load(d + gap), v128.load(e + gap)))

      u = three(at + 160, u0, u1, u2)
      v = two(at + 208, v0, v1)
      uy = three(at + 160, v128.load(a + gap), v128.load(b + gap), v128.load(c + gap))
      const thirdU = carried(u, v, three(at + 184, u0, u1, u2), uy)
      const thirdV = carried(u, v, two(at + 224, v0, v1), two(at + 208, v128.load(d + gap), v128.load(e + gap)))

      addTo(a + 4 * gap, three(at + 240, firstU, secondU, thirdU))
      addTo(b + 4 * gap, three(at + 264, firstU, secondU, thirdU))
      addTo(c + 4 * gap, three(at + 288, firstU, secondU, thirdU))
      addTo(d + 3 * gap, three(at + 312, firstV, secondV, thirdV))
      addTo(e + 3 * gap, three(at + 336, firstV, secondV, thirdV))
    }
  }
}

/**
 * Sets some strips of `loadU` and `loadV` to `scale` times the convection on the lattice's rows, tested along x.
 * `alongY` lists the matrices that give the four panels from `u` and `v`. `work` holds seven panels.
 */
// prettier-ignore
export function convect(
  slots: usize, table: usize, cells: i32, alongY: usize, u: usize, v: usize, scale: f64, loadU: usize, loadV: usize,
  stride: i32, work: usize, from: i32, to: i32,
): void {
  const gap = <usize>(64 * stride)
  for (let strip = from; strip < to; strip++) {
    for (let k: usize = 0; k < 4; k++) {
      sweep(load<u32>(alongY + 4 * k), 8 * strip, 8, k < 2 ? u : v, work + 6 * gap, stride, false)
      toPanel(work + 6 * gap, stride, work + k * gap)
    }
    memory.fill(work + 4 * gap, 0, 2 * gap)
    convectPanel(slots, table, cells, work, gap)
    fromPanel(work + 4 * gap, scale, false, loadU + strip * gap, stride)
    fromPanel(work + 5 * gap, scale, false, loadV + strip * gap, stride)
  }
}
