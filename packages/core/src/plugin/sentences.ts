/** Joins a reason and its remedy. Unlike `+`, it keeps the literal type, which is what `tsc` shows the user. */
export function sentences<const Reason extends string, const Remedy extends string>(
  reason: Reason,
  remedy: Remedy,
): `${Reason} ${Remedy}` {
  return `${reason} ${remedy}`
}
