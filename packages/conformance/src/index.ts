export { runChecks, type Check, type ConformOptions } from "./check.ts"
export { fitOrder, judgeOrder, type Fit, type Level } from "./order.ts"
export { isFailure, reportOf, type Finding, type Report, type Result, type Status } from "./result.ts"
export { conformPart, type PartOptions } from "./parts/index.ts"
