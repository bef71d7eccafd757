import { testHalfOfCatalogue } from "./share.ts"

testHalfOfCatalogue(1, true)
