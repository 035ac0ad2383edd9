/**
 * Ruin theory: describe a surplus with `riskModel`, and ask for a quantity.
 *
 * @module lundberg
 */
export type { Formula, Operand } from './algebra/public/formula.js';
export type { MathjsParser } from './algebra/print/to-mathjs.js';
export type { Parameter } from './algebra/read/read-formula.js';
export { LundbergError, type ErrorCode } from './errors.js';
export { toCode, type Language } from './export/code.js';
export { toDocument } from './export/document.js';
export type { Options } from './inversion/context.js';
export type { DerivationStep } from './solution/derivation.js';
export type { ConstantValue } from './solution/constant-values.js';
export type { Solution } from './solution/solution.js';
export type { Estimate } from './solution/values.js';
export * from './models/law-functions.js';
export type { Law } from './models/law.js';
export { riskModel, type RiskModel } from './models/model.js';
export type { LineSpec, ModelSpec } from './models/spec.js';
export type { Problem, Result, SweepResult } from './problem/problem.js';
export { solve } from './problem/solve.js';
export { asymptotic } from './quantities/asymptotic.js';
export { densityAtRuin, type DensityOptions, type Observable } from './quantities/density.js';
export type { TransformFunction } from './inversion/numeric/user-transform.js';
export { requiredCapital, type CapitalOptions } from './quantities/capital.js';
export { capitalInjections, type InjectionOptions } from './quantities/injections.js';
export { perpetualPut, type PutOptions } from './quantities/put.js';
export { renewalEquation, type RenewalOptions } from './quantities/renewal.js';
export { gerberShiu, type GerberShiuOptions } from './quantities/gerber-shiu.js';
export type { PenaltyOptions } from './quantities/frame/penalty-options.js';
export {
  dividends,
  type BandDividendOptions,
  type DividendOptions,
  type ThresholdDividendOptions,
} from './quantities/dividends.js';
export { reachProbability, type ReachOptions } from './quantities/reach.js';
export type {
  EveryOptions,
  GraceOptions,
  HorizonOptions,
  StopOptions,
  ThresholdOptions,
} from './quantities/frame/rule-options.js';
export { derive } from './quantities/derive.js';
export { aggregate, type AggregateOptions } from './quantities/aggregate.js';
export { fit, type FitOptions } from './quantities/fit.js';
export type { FamilyFit } from './solution/answer.js';
export { invert } from './quantities/invert.js';
export type { PenaltyFunction } from './theory/penalty/penalty.js';
export { lundbergRoots } from './quantities/roots.js';
export type { DiscountOptions } from './quantities/frame/quantity.js';
export { ruinProbability, type RuinOptions } from './quantities/ruin.js';
export { scaleFunction, type ScaleOptions } from './quantities/scale.js';
