import { Input } from "@leray/core"
import * as badiaCodina from "./badia-codina-2008.ts"
import * as blascoCodinaHuerta from "./blasco-codina-huerta.ts"
import * as bejanov from "./bejanov.ts"
import * as blascoCodina from "./blasco-codina-2001.ts"
import * as braackBurman from "./braack-burman.ts"
import * as classical from "./classical.ts"
import * as codina2001 from "./codina-2001.ts"
import * as codinaBlasco2000 from "./codina-blasco-2000.ts"
import * as codina2002 from "./codina-2002.ts"
import * as codinaBlascoBuscagliaHuerta from "./codina-blasco-buscaglia-huerta.ts"
import * as codina2008 from "./codina-2008.ts"
import * as codinaFolch from "./codina-folch.ts"
import * as dardalhon from "./dardalhon.ts"
import * as doddFerrante from "./dodd-ferrante.ts"
import * as frohlichSchneider from "./frohlich-schneider.ts"
import * as guermondMarraQuartapelle from "./guermond-marra-quartapelle.ts"
import * as guermondQuartapelle from "./guermond-quartapelle.ts"
import * as houWetton from "./hou-wetton.ts"
import * as kadriHarounaPerrier from "./kadri-harouna-perrier.ts"
import * as minev from "./minev.ts"
import * as pacheco from "./pacheco.ts"
import * as pyoShen from "./pyo-shen.ts"
import * as steady from "./steady.ts"
import * as transport from "./transport.ts"

/** The published schemes. Each is a function of its space, and can be piped further. */
export const Schemes = Input.strict("Schemes", {
  ...classical,
  ...steady,
  ...transport,
  ...codina2008,
  ...codina2002,
  ...codinaFolch,
  ...braackBurman,
  ...codina2001,
  ...codinaBlasco2000,
  ...blascoCodina,
  ...codinaBlascoBuscagliaHuerta,
  ...badiaCodina,
  ...pyoShen,
  ...houWetton,
  ...kadriHarounaPerrier,
  ...frohlichSchneider,
  ...dardalhon,
  ...doddFerrante,
  ...bejanov,
  ...blascoCodinaHuerta,
  ...guermondQuartapelle,
  ...guermondMarraQuartapelle,
  ...pacheco,
  ...minev,
})
