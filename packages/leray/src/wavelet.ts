import { periodic } from "@leray/poisson-wavelet"
import { compress, decompose, divergenceFree } from "@leray/space-wavelet"

/** The wavelet spaces, and the decomposition and compression of a velocity by divergence-free wavelets. */
export const Wavelet = { divergenceFree, periodic, decompose, compress }
