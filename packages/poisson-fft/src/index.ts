export { fft } from "./fft.ts"
