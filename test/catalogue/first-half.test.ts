import { testHalfOfCatalogue } from "./share.ts"

testHalfOfCatalogue(0, true)
