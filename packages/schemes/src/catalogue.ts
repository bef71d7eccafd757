import { lazy, type SpacePlugin } from "@leray/core"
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

/** The id is spelled out and the source is found when it is read, so that a run composes only the scheme it uses. */
function entry(id: string, make: CatalogueEntry["make"], ...names: readonly string[]): CatalogueEntry {
  const source = lazy(() => make(spaces[names[0]]()).source ?? "")
  return {
    id,
    spaces: names,
    get source() {
      return source()
    },
    make,
  }
}

/** Every published scheme. Adding a line here is all that it takes to have one listed and verified. */
export const catalogue: readonly CatalogueEntry[] = [
  entry("mac-rk3", Schemes.macRk3, "mac"),
  entry("mac-rk3-semi-implicit", Schemes.macRk3SemiImplicit, "mac"),
  entry("chorin", Schemes.chorin, "mac", "p2p1"),
  entry("van-kan", Schemes.vanKan, "mac", "p2p1"),
  entry("kim-moin", Schemes.kimMoin, "mac"),
  entry("steady-newton", Schemes.steadyNewton, "p2p1", "q2q1"),
  entry("steady-picard", Schemes.steadyPicard, "p2p1", "q2q1"),
  entry("transport-supg", Schemes.transportSupg, "p2", "q2", "p1", "q1"),
  entry("transport-bdf2", Schemes.transportBdf2, "mac", "wavelet"),

  entry("pressure-correction-standard", Schemes.pressureCorrectionStandard, "mac", "p2p1"),
  entry("pressure-correction-rotational", Schemes.pressureCorrectionRotational, "mac", "p2p1", "q2q1"),
  entry("bdf2-coupled", Schemes.bdf2Coupled, "mac", "p2p1"),
  entry("consistent-splitting", Schemes.consistentSplitting, "mac", "p2p1"),
  entry("gauge", Schemes.gauge, "mac"),
  entry("gauge-uzawa", Schemes.gaugeUzawa, "mac", "p2p1"),

  entry("hou-wetton-semidiscrete", Schemes.houWettonSemidiscrete, "mac"),
  entry("hou-wetton-coupled", Schemes.houWettonCoupled, "mac"),
  entry("hou-wetton-iterated", Schemes.houWettonIterated, "mac"),
  entry("hou-wetton-split", Schemes.houWettonSplit, "mac"),
  entry("hou-wetton-periodic", Schemes.houWettonPeriodic, "mac"),

  entry("viscosity-split", Schemes.viscositySplit, "q2p1", "q1p0"),
  entry("viscosity-split-incremental", Schemes.viscositySplitIncremental, "q2p1", "q1p0"),
  entry("viscosity-split-lumped-iteration", Schemes.viscositySplitLumpedIteration, "q2p1", "q1p0"),
  entry("predictor-multicorrector", Schemes.predictorMulticorrector, "q2p1", "q1p0"),
  entry("predictor-multicorrector-viscous", Schemes.predictorMulticorrectorViscous, "q2p1", "q1p0"),

  entry("guermond-quartapelle", Schemes.guermondQuartapelle, "p2p1"),
  entry("guermond-quartapelle-p1isop2", Schemes.guermondQuartapelleP1isop2, "p1isop2"),
  entry("guermond-quartapelle-coupled", Schemes.guermondQuartapelleCoupled, "p2p1"),

  entry("subgrid-advection", Schemes.subgridAdvection, "p1", "p2"),
  entry("subgrid-advection-shock", Schemes.subgridAdvectionShock, "p1", "p2"),
  entry("subgrid-rotational", Schemes.subgridRotational, "p2p1"),
  entry("subgrid-rotational-shock", Schemes.subgridRotationalShock, "p2p1"),
  entry("rotational-galerkin", Schemes.rotationalGalerkin, "p2p1"),

  entry("pacheco-sav-bdf1", Schemes.pachecoSavBdf1, "p2p1", "p1p1"),
  entry("pacheco-sav-bdf2", Schemes.pachecoSavBdf2, "p2p1", "p1p1"),
  entry("consistent-splitting-liu", Schemes.consistentSplittingLiu, "p2p1", "p1p1"),

  entry("bejanov-p1-cr", Schemes.bejanovP1Cr, "p1-cr"),
  entry("bejanov-p1-cr-rotational", Schemes.bejanovP1CrRotational, "p1-cr"),
  entry("bejanov-p1-cr-bdf2", Schemes.bejanovP1CrBdf2, "p1-cr"),
  entry("iso-p2-p1-incremental", Schemes.isoP2P1Incremental, "p1isop2"),
  entry("cr-cr-incremental", Schemes.crCrIncremental, "crouzeix-raviart"),

  entry("dardalhon-crouzeix-raviart", Schemes.dardalhonCrouzeixRaviart, "crouzeix-raviart"),
  entry("dardalhon-rannacher-turek", Schemes.dardalhonRannacherTurek, "rannacher-turek"),
  entry("dardalhon-coupled-euler", Schemes.dardalhonCoupledEuler, "rannacher-turek", "crouzeix-raviart"),

  entry("oss-method-1", Schemes.ossMethod1, "q1q1", "q2q2"),
  entry("oss-method-2", Schemes.ossMethod2, "q1q1", "q2q2"),
  entry("oss-pressure-only", Schemes.ossPressureOnly, "q1q1", "q2q2"),
  entry("asgs", Schemes.asgs, "q1q1", "q2q2"),

  entry("oss-dynamic", Schemes.ossDynamic, "q1q1", "p1p1", "q2q2"),
  entry("oss-quasi-static", Schemes.ossQuasiStatic, "q1q1", "p1p1", "q2q2"),
  entry("oss-explicit-subscale", Schemes.ossExplicitSubscale, "q1q1", "p1p1", "q2q2"),
  entry("asgs-transient", Schemes.asgsTransient, "q1q1", "p1p1", "q2q2"),
  entry("oss-steady-1", Schemes.ossSteady1, "q1q1", "p1p1", "q2q2"),
  entry("oss-steady-2", Schemes.ossSteady2, "q1q1", "p1p1", "q2q2"),

  entry("oss-monolithic", Schemes.ossMonolithic, "q1q1", "p1p1"),
  entry("oss-fractional-step", Schemes.ossFractionalStep, "q1q1", "p1p1"),
  entry("oss-predictor-corrector", Schemes.ossPredictorCorrector, "q1q1", "p1p1"),
  entry("oss-monolithic-nodal", Schemes.ossMonolithicNodal, "q1q1", "p1p1"),
  entry("oss-predictor-corrector-nodal", Schemes.ossPredictorCorrectorNodal, "q1q1", "p1p1"),

  entry("lps-gradient", Schemes.lpsGradient, "q2q2", "q1q1"),
  entry("lps-streamline", Schemes.lpsStreamline, "q2q2", "q1q1"),
  entry("lps-nodal-filter", Schemes.lpsNodalFilter, "q2q2", "q1q1"),
  entry("lps-low-regularity", Schemes.lpsLowRegularity, "q2q2", "q1q1"),
  entry("lps-gls", Schemes.lpsGls, "q2q2", "q1q1"),
  entry("lps-crank-nicolson", Schemes.lpsCrankNicolson, "q2q2", "q1q1"),

  entry("codina-projection-1", Schemes.codinaProjection1, "q2q1", "q1q1"),
  entry("codina-projection-2", Schemes.codinaProjection2, "q2q1"),
  entry("codina-pgp-1", Schemes.codinaPgp1, "q1q1"),
  entry("codina-pgp-2", Schemes.codinaPgp2, "q1q1"),
  entry("codina-oss-split", Schemes.codinaOssSplit, "q1q1"),
  entry("codina-algebraic-projection", Schemes.codinaAlgebraicProjection, "q2q1"),
  entry("codina-pgp-monolithic", Schemes.codinaPgpMonolithic, "q1q1"),

  entry("pgp-steady", Schemes.pgpSteady, "q1q1", "q2q2"),
  entry("pgp-monolithic-implicit", Schemes.pgpMonolithicImplicit, "q1q1", "q2q2"),
  entry("pgp-monolithic-explicit", Schemes.pgpMonolithicExplicit, "q1q1", "q2q2"),
  entry("pgp-fractional-implicit", Schemes.pgpFractionalImplicit, "q1q1", "q2q2"),
  entry("pgp-fractional-explicit", Schemes.pgpFractionalExplicit, "q1q1", "q2q2"),
  entry("fractional-unstabilized", Schemes.fractionalUnstabilized, "q2q1"),

  entry("pgp-euler-linearized", Schemes.pgpEulerLinearized, "q1q1", "p1p1", "q2q2"),
  entry("pgp-euler-nonlinear", Schemes.pgpEulerNonlinear, "q1q1", "p1p1", "q2q2"),
  entry("pgp-theta-pressure-averaged", Schemes.pgpThetaPressureAveraged, "q1q1", "p1p1", "q2q2"),

  entry("velocity-correction-bdf1-u0-p0", Schemes.velocityCorrectionBdf1U0P0, "p1p1"),
  entry("velocity-correction-bdf1-u0-p1", Schemes.velocityCorrectionBdf1U0P1, "p1p1"),
  entry("velocity-correction-bdf1-u1-p0", Schemes.velocityCorrectionBdf1U1P0, "p1p1"),
  entry("velocity-correction-bdf1-u1-p1", Schemes.velocityCorrectionBdf1U1P1, "p1p1"),
  entry("velocity-correction-bdf2-u1-p1", Schemes.velocityCorrectionBdf2U1P1, "p1p1"),
  entry("velocity-correction-bdf3-u2-p2", Schemes.velocityCorrectionBdf3U2P2, "p1p1"),
  entry("velocity-correction-cn-u1-p1", Schemes.velocityCorrectionCnU1P1, "p1p1"),
  entry("velocity-correction-predictor-corrector", Schemes.velocityCorrectionPredictorCorrector, "p1p1"),
  entry("velocity-correction-predictor-corrector-nested", Schemes.velocityCorrectionPredictorCorrectorNested, "p1p1"),
  entry("dppe-monolithic", Schemes.dppeMonolithic, "p1p1"),
  entry("pressure-correction-bdf1", Schemes.pressureCorrectionBdf1, "p1p1"),
  entry("pressure-correction-predictor-corrector", Schemes.pressureCorrectionPredictorCorrector, "p1p1"),

  entry("spgp-coupled-loop", Schemes.spgpCoupledLoop, "q1q1", "p1p1", "q2q2", "p2p2"),
  entry("spgp-nested-pgp-outer", Schemes.spgpNestedPgpOuter, "q1q1", "p1p1", "q2q2", "p2p2"),
  entry("spgp-nested-pgp-inner", Schemes.spgpNestedPgpInner, "q1q1", "p1p1", "q2q2", "p2p2"),
  entry("spgp-explicit", Schemes.spgpExplicit, "q1q1", "p1p1"),
  entry("spgp-condensed", Schemes.spgpCondensed, "q1q1", "p1p1", "q2q2"),
  entry("spgp-supg", Schemes.spgpSupg, "q1q1", "p1p1"),
  entry("asgs-monolithic", Schemes.asgsMonolithic, "q1q1", "p1p1", "q2q2", "p2p2"),

  entry("wavelet-projection-euler", Schemes.waveletProjectionEuler, "wavelet"),
  entry("wavelet-projection-cn", Schemes.waveletProjectionCn, "wavelet"),
  entry("wavelet-projection-cn-ab2", Schemes.waveletProjectionCnAb2, "wavelet"),
  entry("wavelet-projection-lid", Schemes.waveletProjectionLid, "wavelet"),
  entry("wavelet-projection-incremental", Schemes.waveletProjectionIncremental, "wavelet"),
  entry("wavelet-galerkin-stokes", Schemes.waveletGalerkinStokes, "wavelet"),

  entry("minev-sip", Schemes.minevSip, "p2p2", "p1p1"),
  entry("minev-sip-combined-update", Schemes.minevSipCombinedUpdate, "p2p2", "p1p1"),
  entry("minev-sip-cahouet-chabard", Schemes.minevSipCahouetChabard, "p2p2", "p1p1"),
  entry("minev-splitting-1", Schemes.minevSplitting1, "p2p1"),
  entry("minev-splitting-2", Schemes.minevSplitting2, "p2p2"),
  entry("minev-uzawa-reference", Schemes.minevUzawaReference, "p2p1"),

  entry("fastp-star", Schemes.fastpStar, "mac"),
  entry("fastp-n", Schemes.fastpN, "mac"),
  entry("fastp-star-implicit", Schemes.fastpStarImplicit, "mac"),
  entry("two-fluid-unsplit", Schemes.twoFluidUnsplit, "mac"),

  entry("adaptive-vaguelette-bdf2", Schemes.adaptiveVagueletteBdf2, "wavelet-periodic"),
]
