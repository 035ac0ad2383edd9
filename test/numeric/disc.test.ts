import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { pi } from '../../src/numeric/functions/disc-functions.js';
import { Ball, doubles } from '../../src/numeric/disc.js';
import { longArithmetic, toDecimal } from '../../src/numeric/long-disc.js';
import { expectClose, math } from '../support.js';

const big = math.create({ precision: 120 });

describe('discs', () => {
  const fraction = fc.tuple(fc.integer({ min: 1, max: 9999 }), fc.integer({ min: 1, max: 999 }));

  it.each([doubles, longArithmetic(200)])('hold the value that decimal.js finds, at $bits bits', (arithmetic) => {
    fc.assert(
      fc.property(fraction, fraction, ([a, b], [c, d]) => {
        const [x, y] = [arithmetic.ratio(BigInt(a), BigInt(b)), arithmetic.ratio(BigInt(c), BigInt(d))];
        const disc = x
          .log()
          .mul(y)
          .sub(x.div(y.add(x)).exp());
        const [p, q] = [big.bignumber(a).div(b), big.bignumber(c).div(d)];
        const truth = p
          .ln()
          .mul(q)
          .sub(p.div(q.add(p)).exp());
        const centre = toDecimal(longArithmetic(400).convert(disc.centre()), 100);
        expect(truth.sub(centre).abs().toNumber()).toBeLessThanOrEqual(2 ** disc.logRadius());
        expect(disc.logRadius()).toBeLessThan(22 - arithmetic.bits);
      }),
    );
  });

  it('pass beyond the range of doubles', () => {
    expectClose(Ball.of(5000).exp().div(Ball.of(4999).exp()).re, Math.E, 1e-11);
  });

  it('give the digits of π', () => {
    expect(toDecimal(pi(longArithmetic(400)), 100)).toBe(big.bignumber(-1).acos().toPrecision(100));
  });
});
