// §5.2 of Codina 2002, Comput. Methods Appl. Mech. Engrg. 191, 4295–4321: the Oseen flow round a corner that Codina
// 2008 solves again, here with projections that are not weighted.

import { Fem, Schemes, Simulation } from "leray"
import later from "../codina-l-shape.ts"

export default Simulation.make({ ...later, scheme: Schemes.ossSteady1(Fem.q2q2()) })
