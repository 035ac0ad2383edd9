// The letters and function names of printed derivations.
import { call, exp, type Expr, negative, notation, type Phrase, product, S, symbol } from '../../algebra/expr/expr.js';
import { INFINITY } from '../../algebra/print/bound.js';
import { relation } from '../../algebra/print/cases.js';
import { termOf } from '../../algebra/print/step.js';
import type { Scalar } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';

/** What the letters stand for that many formulas hold, by their plain names. */
const GLOSSARY: Readonly<Record<string, readonly [latex: string, words: string]>> = {
  W: ['W', 'is the scale function'],
  Z: ['Z', 'is 1 plus the discount times the integral of the scale function'],
  tau: ['\\tau', 'is the time of ruin, or of the stop'],
  X_r: ['X_r', 'is the change of the surplus over one grace period'],
  psi_0: ['\\psi_0', 'is the probability of plain ruin'],
  phi_0: ['\\phi_0', 'is the value of the payment at plain ruin'],
  F: ['F', 'is the Laplace exponent of the phases, less the discount'],
  J: ['J', 'is the rate of the falls from the maximum that end in the stop, weighted by their penalty'],
  L: ['L', "is Lundberg's function without its roots and poles on the right"],
  eta: ['\\eta', 'is the penalty, taken over the heights from which the surplus falls to a new low'],
};

/** `meaning` takes the place of the glossary's. */
export function withMeaning(expr: Expr, meaning?: readonly Phrase[]): Expr {
  if (expr.kind !== 'notation') return expr;
  const name = termOf(expr) ?? '';
  const [latex, words] = Object.hasOwn(GLOSSARY, name) ? GLOSSARY[name] : [];
  return {
    ...expr,
    label: { ...expr.label, meaning: meaning ?? (latex ? [notation(name, latex), ` ${words}`] : undefined) },
  };
}

/** The name of a function, to be applied to arguments. */
export const functionName =
  (text: string, latex: string, meaning?: readonly Phrase[]) =>
  (...args: Expr[]): Expr => {
    const places = args.map((_, k) => `#${k + 1}`).join(', ');
    return withMeaning(notation(`${text}(${places})`, `${latex}(${places})`, ...args), meaning);
  };

/** The name of a function and of its transform. */
export interface Name {
  of(...args: Expr[]): Expr;
  readonly hat: Expr;
}

export const nameOf = (text: string, letter: string, decoration = ''): Name => ({
  of: functionName(text, letter + decoration),
  hat: functionName(`${text}_hat`, `\\hat{${letter}}${decoration}`)(S),
});

export const U = symbol('u');
export const X = symbol('x');
export const T = symbol('t');
export const PSI = nameOf('psi', '\\psi');
export const PHI = nameOf('phi', '\\phi');
export const kappaSlope = functionName("kappa'", "\\kappa'");
export const letter = (text: string, latex = text): Expr => withMeaning(notation(text, latex));

/** The theorems that derivations rest on, by author and title. */
export const SOURCES = {
  direct: 'Albrecher, Gerber and Yang (A direct approach to the discounted penalty function)',
  minimum: 'Biffis and Morales (On a generalization of the Gerber–Shiu function to path-dependent penalties)',
  renewal:
    'Morales and Olivares (On the expected discounted penalty function for a risk model driven by a spectrally negative Lévy process)',
  records:
    'Ben Salah (On a generalization of the expected discounted penalty function to include deficits at and beyond ruin)',
  drawdown:
    'Wang, Chen and Li (Generalized expected discounted penalty function at general drawdown for Lévy risk processes)',
  exit: 'Kyprianou (Fluctuations of Lévy Processes with Applications, chapter 8)',
  identity: 'Gerber, Lin and Yang (A note on the dividends-penalty identity and the optimal dividend barrier)',
  interest: 'Segerdahl (Über einige risikotheoretische Fragestellungen)',
  refracted: 'Kyprianou and Loeffen (Refracted Lévy processes)',
  threshold:
    'Kyprianou, Loeffen and Pérez (Optimal control with absolutely continuous strategies for spectrally negative Lévy processes)',
  dividends: 'Avram, Palmowski and Pistorius (On the optimal dividend problem for a spectrally negative Lévy process)',
};

export const TAU = letter('tau', '\\tau');
export const W = functionName('W', 'W');
export const slopeOfW = functionName("W'", "W'");

export const expectation = (paid: Expr, event?: Expr): Expr =>
  event
    ? notation('E[#1; #2]', '\\mathrm{E}\\left[#1; \\, #2\\right]', paid, event)
    : notation('E[#1]', '\\mathrm{E}\\left[#1\\right]', paid);
export const probability = (event: Expr): Expr => notation('P(#1)', '\\mathrm{P}(#1)', event);
export const byTime = (horizon?: Expr): Expr => relation(horizon ? call('<=', TAU, horizon) : call('<', TAU, INFINITY));
export const discountedAt = (discount: Scalar, time: Expr): Expr => exp(negative(product(toExpr(discount), time)));

/** The function that a rule starts from. */
export const PLAIN = nameOf('phi_0', '\\phi', '_0');
export const slopeOfPlain = functionName("phi_0'", "\\phi_0'");
/** Those for the two parts of what a depth below zero is worth. */
export const OF_DEPTH = { A: nameOf('phi_A', '\\phi', '_A'), B: nameOf('phi_B', '\\phi', '_B') };
