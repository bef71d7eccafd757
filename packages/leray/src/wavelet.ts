import { periodic } from "@leray/poisson-wavelet"

/** The wavelet spaces. */
export const Wavelet = { periodic }
