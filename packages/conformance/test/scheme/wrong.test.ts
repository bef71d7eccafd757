import { testMistakes } from "./mistakes.ts"

testMistakes(true)
