import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ApproxArray } from '../../src/numeric/approx-array.js';
import { Approx } from '../../src/numeric/disc.js';
import { longArithmetic } from '../../src/numeric/long-disc.js';

const long = longArithmetic(256);
const part = fc.oneof(
  fc.constant(0),
  fc.integer({ min: -99_999, max: 99_999 }).map((n) => n / 997),
);
// The sizes lie on both sides of the range in which a disc needs no shift.
const power = fc.constantFrom(0, 0, 0, -30, 225, -225, 1500, -1500);
const disc = fc.tuple(part, part, power).map(([re, im, shift]) => Approx.of(re, im, 0, shift));
const arrayOf = (discs) => ApproxArray.from(discs.length, (k) => discs[k]);

/** The disc holds the value at 256 bits, and is at most eight times as wide as that of one operation on its own. */
function expectTight(result, alone, truth) {
  expect(result.known).toBe(alone.known);
  if (!alone.known || alone.logRadius() === -Infinity) return;
  expect(long.fromApprox(result.centre()).sub(truth).logSize()).toBeLessThanOrEqual(result.logRadius());
  expect(result.logRadius()).toBeLessThan(Math.max(alone.logRadius(), alone.logSize() - 53, -53) + 3);
}

describe('arrays of discs', () => {
  it.each(['add', 'sub', 'mul', 'div'])('%s holds the truth, with an array or with one disc', (name) => {
    fc.assert(
      fc.property(fc.array(fc.tuple(disc, disc), { minLength: 1 }), (pairs) => {
        const [left, right] = [0, 1].map((side) => arrayOf(pairs.map((pair) => pair[side])));
        const [byArray, byDisc] = [left[name](right), left[name](pairs[0][1])];
        pairs.forEach(([a, b], k) => {
          expectTight(byArray.at(k), a[name](b), long.fromApprox(a)[name](long.fromApprox(b)));
          expectTight(byDisc.at(k), a[name](pairs[0][1]), long.fromApprox(a)[name](long.fromApprox(pairs[0][1])));
        });
      }),
      { seed: 5, numRuns: 60 },
    );
  });

  it.each(['exp', 'log', 'neg'])('%s holds the truth', (name) => {
    const moderate = fc.tuple(part, part, fc.constantFrom(-300, 0, 3)).map(([re, im, k]) => Approx.of(re, im, 0, k));
    fc.assert(
      fc.property(fc.array(name === 'exp' ? moderate : disc), (discs) => {
        const values = arrayOf(discs)[name]();
        discs.forEach((z, k) => expectTight(values.at(k), z[name](), long.fromApprox(z)[name]()));
      }),
      { seed: 6, numRuns: 60 },
    );
  });

  it('carries radii, and knows nothing of a quotient by a disc that holds zero', () => {
    const wide = arrayOf([Approx.of(2, 0, 0.5), Approx.of(1, 0, 2)]);
    expect(wide.mul(wide).at(0).radius).toBeCloseTo(2.5 ** 2 - 4, 12);
    expect(wide.div(wide).at(0).radius).toBeCloseTo(2.5 / 1.5 - 1, 12);
    expect(wide.exp().at(0).radius).toBeCloseTo(Math.exp(2.5) - Math.exp(2), 12);
    expect(wide.log().at(0).radius).toBeGreaterThan(Math.log(2 / 1.5));
    expect([wide.div(wide).at(1).known, wide.log().at(1).known]).toEqual([false, false]);
  });
});
