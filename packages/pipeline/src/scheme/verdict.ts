// The checks of a composition, as types. `check.ts` makes the same checks at run time, with the same sentences.

import type { Rules, Unmet } from "@leray/core"

/** The rules of a part, and the role in which it stands. */
export interface Placed<Role extends string = string, R extends Rules = Rules> {
  readonly role: Role
  readonly rules: R
}

/** The parts with `New` in the place of the one that had its role. */
export type Replace<Parts extends Placed, New extends Placed> = Exclude<Parts, { readonly role: New["role"] }> | New

export const noTime = "The scheme has no time formula. Add one, such as Scheme.time(Time.bdf(2))."
export const noStep = "The scheme has no stages. Add Scheme.step(Stage.predictVelocity(), …)."

/** The roles whose capabilities do not last through the run. */
export type Passing = "stages:initial" | "stages:startup"

type Provided<Space extends Rules, Parts extends Placed> =
  Space["provides"] | Exclude<Parts, { readonly role: Passing }>["rules"]["provides"]

type Absent<Role extends string, Parts extends Placed, Message> = Role extends Parts["role"] ? never : Message

type Unsafe<Space extends Rules, Parts extends Placed> = "unchecked" extends Parts["role"]
  ? never
  : Unmet<(Space | Parts["rules"])["safeWith"], Provided<Space, Parts>>[1]

/** The first of these unions that is not empty. */
type First<Groups extends readonly unknown[]> = Groups extends readonly [infer Group, ...infer Rest]
  ? [Group] extends [never]
    ? First<Rest>
    : Group
  : never

/** The sentences that refuse a composition; `never` if it is valid, or if its parts are not known to `tsc`. */
export type Objections<Space extends Rules, Parts extends Placed> = string extends Parts["role"]
  ? never
  : First<
      [
        Absent<"time", Parts, typeof noTime>,
        Absent<"stages:step", Parts, typeof noStep>,
        Sentences<Parts["rules"]["after"][1]>,
        Sentences<Unmet<(Space | Parts["rules"])["requires"], Provided<Space, Parts>>[1]>,
        Sentences<Unsafe<Space, Parts>>,
      ]
    >

/** A plugin whose rules are not known leaves the decision to the run-time check. */
type Sentences<Messages> = string extends Messages ? never : Messages
