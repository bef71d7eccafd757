import type { SpacePlugin } from "@leray/core"
import type { Scheme } from "@leray/pipeline"
import { Schemes } from "./schemes.ts"
import { spaces } from "./spaces.ts"

/** A scheme that the command knows by its id. */
export interface CatalogueEntry {
  readonly id: string
  /** The spaces on which it is verified. The default is the first that fits the domain. */
  readonly spaces: readonly string[]
  readonly source: string
  make(space: SpacePlugin): Scheme
}

function entry(make: CatalogueEntry["make"], ...names: readonly string[]): CatalogueEntry {
  const { id, source = "" } = make(spaces[names[0]]())
  return { id, spaces: names, source, make }
}

/** Every published scheme. Adding a line here is all that it takes to have one listed and verified. */
export const catalogue: readonly CatalogueEntry[] = [
  entry(Schemes.macRk3, "mac"),
  entry(Schemes.macRk3SemiImplicit, "mac"),
  entry(Schemes.chorin, "mac", "p2p1"),
  entry(Schemes.vanKan, "mac", "p2p1"),
  entry(Schemes.kimMoin, "mac"),
  entry(Schemes.steadyNewton, "p2p1", "q2q1"),
  entry(Schemes.steadyPicard, "p2p1", "q2q1"),
  entry(Schemes.transportSupg, "p2", "q2", "p1", "q1"),
  entry(Schemes.transportBdf2, "mac", "wavelet"),

  entry(Schemes.pressureCorrectionStandard, "mac", "p2p1"),
  entry(Schemes.pressureCorrectionRotational, "mac", "p2p1", "q2q1"),
  entry(Schemes.bdf2Coupled, "mac", "p2p1"),
  entry(Schemes.consistentSplitting, "mac", "p2p1"),
  entry(Schemes.gauge, "mac"),
  entry(Schemes.gaugeUzawa, "mac", "p2p1"),

  entry(Schemes.houWettonSemidiscrete, "mac"),
  entry(Schemes.houWettonCoupled, "mac"),
  entry(Schemes.houWettonIterated, "mac"),
  entry(Schemes.houWettonSplit, "mac"),
  entry(Schemes.houWettonPeriodic, "mac"),

  entry(Schemes.viscositySplit, "q2p1", "q1p0"),
  entry(Schemes.viscositySplitIncremental, "q2p1", "q1p0"),
  entry(Schemes.viscositySplitLumpedIteration, "q2p1", "q1p0"),
  entry(Schemes.predictorMulticorrector, "q2p1", "q1p0"),
  entry(Schemes.predictorMulticorrectorViscous, "q2p1", "q1p0"),

  entry(Schemes.guermondQuartapelle, "p2p1"),
  entry(Schemes.guermondQuartapelleP1isop2, "p1isop2"),
  entry(Schemes.guermondQuartapelleCoupled, "p2p1"),

  entry(Schemes.subgridAdvection, "p1", "p2"),
  entry(Schemes.subgridAdvectionShock, "p1", "p2"),
  entry(Schemes.subgridRotational, "p2p1"),
  entry(Schemes.subgridRotationalShock, "p2p1"),
  entry(Schemes.rotationalGalerkin, "p2p1"),

  entry(Schemes.pachecoSavBdf1, "p2p1", "p1p1"),
  entry(Schemes.pachecoSavBdf2, "p2p1", "p1p1"),
  entry(Schemes.consistentSplittingLiu, "p2p1", "p1p1"),

  entry(Schemes.bejanovP1Cr, "p1-cr"),
  entry(Schemes.bejanovP1CrRotational, "p1-cr"),
  entry(Schemes.bejanovP1CrBdf2, "p1-cr"),
  entry(Schemes.isoP2P1Incremental, "p1isop2"),
  entry(Schemes.crCrIncremental, "crouzeix-raviart"),

  entry(Schemes.dardalhonCrouzeixRaviart, "crouzeix-raviart"),
  entry(Schemes.dardalhonRannacherTurek, "rannacher-turek"),
  entry(Schemes.dardalhonCoupledEuler, "rannacher-turek", "crouzeix-raviart"),

  entry(Schemes.ossMethod1, "q1q1", "q2q2"),
  entry(Schemes.ossMethod2, "q1q1", "q2q2"),
  entry(Schemes.ossPressureOnly, "q1q1", "q2q2"),
  entry(Schemes.asgs, "q1q1", "q2q2"),

  entry(Schemes.ossDynamic, "q1q1", "p1p1", "q2q2"),
  entry(Schemes.ossQuasiStatic, "q1q1", "p1p1", "q2q2"),
  entry(Schemes.ossExplicitSubscale, "q1q1", "p1p1", "q2q2"),
  entry(Schemes.asgsTransient, "q1q1", "p1p1", "q2q2"),
  entry(Schemes.ossSteady1, "q1q1", "p1p1", "q2q2"),
  entry(Schemes.ossSteady2, "q1q1", "p1p1", "q2q2"),

  entry(Schemes.ossMonolithic, "q1q1", "p1p1"),
  entry(Schemes.ossFractionalStep, "q1q1", "p1p1"),
  entry(Schemes.ossPredictorCorrector, "q1q1", "p1p1"),
  entry(Schemes.ossMonolithicNodal, "q1q1", "p1p1"),
  entry(Schemes.ossPredictorCorrectorNodal, "q1q1", "p1p1"),

  entry(Schemes.lpsGradient, "q2q2", "q1q1"),
  entry(Schemes.lpsStreamline, "q2q2", "q1q1"),
  entry(Schemes.lpsNodalFilter, "q2q2", "q1q1"),
  entry(Schemes.lpsLowRegularity, "q2q2", "q1q1"),
  entry(Schemes.lpsGls, "q2q2", "q1q1"),
  entry(Schemes.lpsCrankNicolson, "q2q2", "q1q1"),

  entry(Schemes.codinaProjection1, "q2q1", "q1q1"),
  entry(Schemes.codinaProjection2, "q2q1"),
  entry(Schemes.codinaPgp1, "q1q1"),
  entry(Schemes.codinaPgp2, "q1q1"),
  entry(Schemes.codinaOssSplit, "q1q1"),
  entry(Schemes.codinaAlgebraicProjection, "q2q1"),
  entry(Schemes.codinaPgpMonolithic, "q1q1"),

  entry(Schemes.pgpSteady, "q1q1", "q2q2"),
  entry(Schemes.pgpMonolithicImplicit, "q1q1", "q2q2"),
  entry(Schemes.pgpMonolithicExplicit, "q1q1", "q2q2"),
  entry(Schemes.pgpFractionalImplicit, "q1q1", "q2q2"),
  entry(Schemes.pgpFractionalExplicit, "q1q1", "q2q2"),
  entry(Schemes.fractionalUnstabilized, "q2q1"),

  entry(Schemes.pgpEulerLinearized, "q1q1", "p1p1", "q2q2"),
  entry(Schemes.pgpEulerNonlinear, "q1q1", "p1p1", "q2q2"),
  entry(Schemes.pgpThetaPressureAveraged, "q1q1", "p1p1", "q2q2"),

  entry(Schemes.velocityCorrectionBdf1U0P0, "p1p1"),
  entry(Schemes.velocityCorrectionBdf1U0P1, "p1p1"),
  entry(Schemes.velocityCorrectionBdf1U1P0, "p1p1"),
  entry(Schemes.velocityCorrectionBdf1U1P1, "p1p1"),
  entry(Schemes.velocityCorrectionBdf2U1P1, "p1p1"),
  entry(Schemes.velocityCorrectionBdf3U2P2, "p1p1"),
  entry(Schemes.velocityCorrectionCnU1P1, "p1p1"),
  entry(Schemes.velocityCorrectionPredictorCorrector, "p1p1"),
  entry(Schemes.velocityCorrectionPredictorCorrectorNested, "p1p1"),
  entry(Schemes.dppeMonolithic, "p1p1"),
  entry(Schemes.pressureCorrectionBdf1, "p1p1"),
  entry(Schemes.pressureCorrectionPredictorCorrector, "p1p1"),

  entry(Schemes.spgpCoupledLoop, "q1q1", "p1p1", "q2q2", "p2p2"),
  entry(Schemes.spgpNestedPgpOuter, "q1q1", "p1p1", "q2q2", "p2p2"),
  entry(Schemes.spgpNestedPgpInner, "q1q1", "p1p1", "q2q2", "p2p2"),
  entry(Schemes.spgpExplicit, "q1q1", "p1p1"),
  entry(Schemes.spgpCondensed, "q1q1", "p1p1", "q2q2"),
  entry(Schemes.spgpSupg, "q1q1", "p1p1"),
  entry(Schemes.asgsMonolithic, "q1q1", "p1p1", "q2q2", "p2p2"),

  entry(Schemes.waveletProjectionEuler, "wavelet"),
  entry(Schemes.waveletProjectionCn, "wavelet"),
  entry(Schemes.waveletProjectionCnAb2, "wavelet"),
  entry(Schemes.waveletProjectionLid, "wavelet"),
  entry(Schemes.waveletProjectionIncremental, "wavelet"),
  entry(Schemes.waveletGalerkinStokes, "wavelet"),

  entry(Schemes.minevSip, "p2p2", "p1p1"),
  entry(Schemes.minevSipCombinedUpdate, "p2p2", "p1p1"),
  entry(Schemes.minevSipCahouetChabard, "p2p2", "p1p1"),
  entry(Schemes.minevSplitting1, "p2p1"),
  entry(Schemes.minevSplitting2, "p2p2"),
  entry(Schemes.minevUzawaReference, "p2p1"),

  entry(Schemes.fastpStar, "mac"),
  entry(Schemes.fastpN, "mac"),
  entry(Schemes.fastpStarImplicit, "mac"),
  entry(Schemes.twoFluidUnsplit, "mac"),

  entry(Schemes.adaptiveVagueletteBdf2, "wavelet-periodic"),
]
