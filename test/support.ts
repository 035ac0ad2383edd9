import fc from 'fast-check';
import katex from 'katex';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { expect } from 'vitest';
import { LundbergError } from '../src/index.js';

/** The single-file build of mathjs loads ten times faster than its modules. */
export const math = createRequire(import.meta.url)('mathjs/lib/browser/math.js');

export const MIXTURE = { premium: 1, rate: 3, claims: '1/2 * exponential(3) + 1/2 * exponential(7)' };
export const SYMBOLIC = { premium: 'c', rate: 'lambda', claims: 'exponential(beta)' };
export const PERTURBED = { premium: 3, rate: 2, claims: 'erlang(2, 2)', sigma: 0.5 };

export const CLASSICAL = { premium: 1.5, claims: 'erlang(2, 2)' };
export const DIFFUSED = { ...CLASSICAL, sigma: 0.8 };

export function expectClose(actual, expected, tolerance = 1e-12) {
  expect(Math.abs(actual - expected), `${actual} against ${expected}`).toBeLessThanOrEqual(
    tolerance * Math.abs(expected),
  );
}

/** The stated error covers the truth, which is itself known to `uncertainty`. */
export function expectCovers({ value, error }, truth, uncertainty = 1e-15) {
  expect(Math.abs(value - truth), `${value} ± ${error} against ${truth}`).toBeLessThanOrEqual(
    error + uncertainty * Math.abs(truth),
  );
}

export function strictLatex(latex) {
  katex.renderToString(latex, { displayMode: true, strict: 'error' });
  return latex;
}

export function expectRefusal(work, pattern, code = 'invalid-input') {
  let refusal;
  try {
    work();
  } catch (error) {
    refusal = error;
  }
  expect(refusal).toBeInstanceOf(LundbergError);
  expect(refusal.message).toMatch(pattern);
  expect(refusal.code).toBe(code);
}

/** The value of a result's `text` by mathjs, from its definitions where it has them and its constants elsewhere. */
export function evaluateText({ text, variable, definitions, constants = {} }, where, point) {
  const scope = { erfc: (x) => 1 - math.erf(x), ...where };
  for (const [name, z] of Object.entries(constants)) scope[name] = typeof z === 'number' ? z : math.complex(z.re, z.im);
  for (const [name, formula] of Object.entries(definitions)) scope[name] = math.evaluate(formula, { ...scope });
  variable.split(', ').forEach((name, k) => (scope[name] = [point].flat()[k]));
  return math.re(math.evaluate(text, scope));
}

export const COMMAND = resolve('dist/command/lundberg.js');

export const run = (args, options = {}) =>
  spawnSync(process.execPath, [COMMAND, ...args], { encoding: 'utf8', ...options });

/** A new folder that holds these files. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'lundberg-'));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

/** Simpson's rule, as a check that shares nothing with the library. */
export function simpson(f, from, to, steps = 2000) {
  const h = (to - from) / steps;
  let total = f(from) + f(to);
  for (let k = 1; k < steps; k++) total += (k % 2 ? 4 : 2) * f(from + k * h);
  return (total * h) / 3;
}

/** The words of a command line, as a shell splits them. */
export const shellWords = (line) =>
  [...line.matchAll(/"([^"]*)"|'([^']*)'|(\S+)/g)].map(([, double, single, bare]) => double ?? single ?? bare);

const part = fc.tuple(fc.integer({ min: 1, max: 5 }), fc.integer({ min: 1, max: 3 }), fc.integer({ min: 1, max: 40 }));
/** Mixtures of up to three Erlang laws, with and without a Brownian part. */
export const rationalModel = fc
  .record({
    parts: fc.array(part, { minLength: 1, maxLength: 3 }),
    loading: fc.integer({ min: 1, max: 99 }),
    sigma: fc.constantFrom(0, 0.3, 2),
  })
  .map(({ parts, loading, sigma }) => {
    const total = parts.reduce((sum, [weight]) => sum + weight, 0);
    return {
      loading: loading / 100,
      sigma,
      claims: parts.map(([weight, shape, rate]) => `${weight}/${total} * erlang(${shape}, ${rate / 8})`).join(' + '),
    };
  });

/** Half the width of the 99.9% interval, relative to the value. A short first run tells how many paths that takes. */
const SIMULATED_ERROR = 0.02;

export function expectAgreesWithSimulation(quantity, model, options, start) {
  const simulate = (paths) => quantity(model, { ...options, method: 'simulate', paths }).estimate(start);
  const pilot = simulate(20_000);
  const simulated = simulate(Math.ceil(20_000 * Math.max(2, 1.4 * (pilot.error / pilot.value / SIMULATED_ERROR) ** 2)));
  expectCovers(simulated, quantity(model, options).at(start));
  expect(simulated.error).toBeLessThan(SIMULATED_ERROR * simulated.value);
}

/** Numbers of six digits, spread evenly in their logarithm. */
export const between = (low, high) =>
  fc.integer({ min: 0, max: 1e6 }).map((k) => Number((low * (high / low) ** (k / 1e6)).toPrecision(6)));
