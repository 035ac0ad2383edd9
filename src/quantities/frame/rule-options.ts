// The rules that a quantity was given, and the options that cannot go with them.

import type { Parameter } from '../../algebra/read/read-formula.js';
import { unsupported } from '../../errors.js';
import type { Context, Options } from '../../inversion/context.js';
import { Process, requireSpectrallyNegative } from '../../models/process.js';
import type { Rules } from '../../theory/rules/compose.js';
import { readGrace } from './grace-option.js';
import { type StopOptions, readStop } from './level-options.js';
import { type ThresholdOptions, readSurplusPremium } from './premium-options.js';
import type { Inputs } from './quantity.js';

/**
 * @group Options of the questions
 * @example
 * const options: GraceOptions = { grace: 'exponential(2)' };
 */
export interface GraceOptions {
  /** Parisian ruin comes only when one stay below zero outlasts this: a length of time, or `exponential(rate)`. */
  readonly grace?: Parameter;
}

/** What only the routes for a single rule serve, and the words for it. */
const SINGLE_RULE_ONLY: Readonly<Record<string, string>> = {
  horizon: 'a horizon',
  drawdown: 'a drawdown level',
  floor: 'a floor',
  excursionDiscount: 'a second discount',
  after: 'a penalty on later records',
};

export function readRules(
  inputs: Inputs,
  options: StopOptions & GraceOptions & ThresholdOptions,
): (process: Process, context: Context) => Rules {
  const [levelIn, graceIn] = [readStop(inputs, options), readGrace(inputs, options.grace)];
  const varyingIn = readSurplusPremium(inputs, options);
  return (process, context) => ({
    level: levelIn?.(context),
    grace: graceIn?.(context),
    varying: varyingIn(process, context),
  });
}

export const countOf = (rules: Rules): number => Object.values(rules).filter(Boolean).length;

/** Refuses what `underRules` would leave out. */
export function requireComposable(process: Process, { varying, level, grace }: Rules, options: Options): void {
  const given = [
    varying && 'a premium that depends on the surplus',
    grace && 'a grace period',
    level && `the ${level.field}`,
  ];
  const words = given.filter((rule) => rule && rule !== 'the drawdown').join(' and ') || 'this quantity';
  const [rival] = Object.entries(options).find(([key, value]) => key in SINGLE_RULE_ONLY && value !== undefined) ?? [];
  if (rival) throw unsupported(`${SINGLE_RULE_ONLY[rival]} cannot be combined with ${words}`, rival);
  if (options.method === 'simulate')
    throw unsupported(`with ${words} it cannot be simulated; leave the method out to have it computed`, 'method');
  requireSpectrallyNegative(process, words);
}
