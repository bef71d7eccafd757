import { testMistakes } from "./mistakes.ts"

testMistakes(false)
