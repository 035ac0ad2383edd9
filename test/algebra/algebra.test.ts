import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ExponentialPolynomial, Polynomial, QFunction, RationalFunction } from '../../src/algebra/index.js';
import { expectClose, expectRefusal, math, simpson, strictLatex } from '../support.js';

const small = fc.integer({ min: -6, max: 6 });
const factor = fc.oneof(
  small.map((a) => `(s + ${a}/2)`),
  fc.tuple(small, small).map(([b, c]) => `(s^2 + ${b} s + ${c})`),
  fc.tuple(small, fc.integer({ min: 1, max: 5 })).map(([b, c]) => `(s^3 + ${b} s + ${c})`),
);
const properFraction = fc
  .tuple(small, fc.array(fc.tuple(factor, fc.integer({ min: 1, max: 2 })), { minLength: 2, maxLength: 3 }))
  .map(([a, factors]) => `(s + ${a}/7)/(${factors.map(([base, power]) => `${base}^${power}`).join(' * ')})`);
const term = fc
  .tuple(small, fc.nat(2), fc.nat(3), fc.constantFrom('1', 'cos(2x)', 'sin(x)'))
  .map(([c, k, rate, wave]) => `${c} * x^${k} * exp(-${rate} * x) * ${wave}`);
const exponentialPolynomial = fc.array(term, { minLength: 1, maxLength: 3 }).map((terms) => terms.join(' + '));
const near = (a, b) => expect(math.abs(math.subtract(a, b))).toBeLessThan(1e-8 * (1 + math.abs(b)));

describe('polynomials', () => {
  it('find greatest common divisors with symbols', () => {
    expect(Polynomial.parse('a s^2 - a b^2').gcd(Polynomial.parse('c s + c b')).toString()).toBe('s + b');
    const [common, f, g] = ['a s^2 + (b - c) s + 1', '(s + a)(s - b c)', 'b s^3 + a + c'].map((text) =>
      Polynomial.parse(text),
    );
    expect(common.mul(f).gcd(common.mul(g)).equals(Polynomial.parse('s^2 + (b - c)/a * s + 1/a'))).toBe(true);
  });

  it('and their quotients add, subtract, multiply and divide as their values do', () => {
    fc.assert(
      fc.property(properFraction, properFraction, (first, second) => {
        const [f, g] = [first, second].map((text) => RationalFunction.parse(text));
        const [a, b] = [f.at(7.3), g.at(7.3)];
        near(f.add(g).at(7.3), a + b);
        near(f.sub(g).at(7.3), a - b);
        near(f.mul(g).at(7.3), a * b);
        near(f.div(g).at(7.3), a / b);
        const [p, q] = [f.denominator, g.denominator];
        near(p.add(q).at(0.3), p.at(0.3) + q.at(0.3));
        near(p.sub(q).at(0.3), p.at(0.3) - q.at(0.3));
        expect(p.mul(q).degree).toBe(p.degree + q.degree);
      }),
    );
  });

  it('divide with a remainder', () => {
    const { quotient, remainder } = Polynomial.parse('s^3 + a').divide(Polynomial.parse('s - 1'));
    expect([quotient.toString(), remainder.coefficients]).toEqual(['s^2 + s + 1', ['1 + a']]);
  });

  it('split into square-free, rational and quadratic factors', () => {
    const show = (factors) => factors.map(({ factor, multiplicity }) => `(${factor})^${multiplicity}`).sort();
    const p = Polynomial.parse('(3s - 1)(s^2 + 2)(s^2 - s - 1)(s^3 - 2)(s + 5)^2');
    expect(show(p.factors())).toEqual(['(s + 5)^2', '(s - 1/3)^1', '(s^2 + 2)^1', '(s^2 - s - 1)^1', '(s^3 - 2)^1']);
    expect(show(Polynomial.parse('(s + a)^2 (s + b)').squareFreeFactors())).toEqual(['(s + a)^2', '(s + b)^1']);
  });

  it('have roots to full precision, however ill-conditioned', () => {
    const wilkinson = Array.from({ length: 20 }, (_, k) => `(s - ${k + 1})`).join('');
    const roots = Polynomial.parse(`${wilkinson} + 1e-30`).roots();
    expect(roots.map(({ value }) => value.re)).toEqual(Array.from({ length: 20 }, (_, k) => 20 - k));
  });

  it('have roots to 1,000 digits', () => {
    const [{ decimal }] = Polynomial.parse('s^3 - 2').roots({ digits: 1000 });
    expect(decimal.re).toBe(math.create({ precision: 1010 }).bignumber(2).cbrt().toPrecision(1000));
  });
});

describe('rational functions', () => {
  it('have partial fractions that recombine', () => {
    fc.assert(
      fc.property(properFraction, (text) => {
        const { fractions } = RationalFunction.parse(text).partialFractions();
        const total = fractions
          .map(({ pole, order, coefficient }) => `(${coefficient})/(s - (${pole}))^${order}`)
          .join(' + ');
        const s = math.complex(0.3, 4.1);
        near(math.evaluate(total, { s }), math.evaluate(text, { s }));
      }),
    );
  });

  it('print text that parses back, and LaTeX that KaTeX takes', () => {
    fc.assert(
      fc.property(properFraction, (text) => {
        const f = RationalFunction.parse(`${text} * (a - b/3)/(a + 2)`);
        expect(RationalFunction.parse(f.toString()).equals(f)).toBe(true);
        near(math.evaluate(f.toString(), { s: 0.37, a: 2, b: 3 }), math.evaluate(text, { s: 0.37 }) / 4);
        strictLatex(f.toLatex());
      }),
    );
  });

  it('refuse what is not rational', () => {
    expectRefusal(() => RationalFunction.parse('exp(s)'), /not a rational function/);
    expectRefusal(() => RationalFunction.parse('1/(s - s)'), /division by zero/);
  });
});

describe('exponential polynomials', () => {
  it('survive the transform and its inverse', () => {
    fc.assert(
      fc.property(exponentialPolynomial, (text) => {
        const f = ExponentialPolynomial.parse(text);
        const back = ExponentialPolynomial.inverse(f.transform());
        expect(back.equals(f)).toBe(true);
        near(math.evaluate(back.toString(), { x: 0.8 }), math.evaluate(text, { x: 0.8 }));
      }),
    );
  });

  it('multiply, convolve, differentiate and integrate as functions do', () => {
    fc.assert(
      fc.property(exponentialPolynomial, exponentialPolynomial, (first, second) => {
        const [f, g] = [first, second].map((text) => ExponentialPolynomial.parse(text));
        const [F, G] = [first, second].map((text) => math.compile(text)).map((code) => (x) => code.evaluate({ x }));
        near(f.mul(g).at(1.2), F(1.2) * G(1.2));
        near(
          f.convolve(g).at(1.2),
          simpson((y) => F(1.2 - y) * G(y), 0, 1.2, 600),
        );
        near(f.integral().at(1.2), simpson(F, 0, 1.2, 600));
        near(f.derivative().at(1.2), (F(1.20001) - F(1.19999)) / 2e-5);
      }),
      { numRuns: 15 },
    );
  });

  it('keep symbols, and poles that have no formula', () => {
    expect(ExponentialPolynomial.inverse(RationalFunction.parse('w/((s + a)^2 + w^2)')).toString()).toBe(
      'exp(-a*x)*sin(w*x)',
    );
    const f = ExponentialPolynomial.inverse(RationalFunction.parse('1/(s^3 + s + 1)'));
    expect(f.integral().derivative().transform().toString()).toBe('1/(s^3 + s + 1)');
  });
});

describe('Cauchy systems', () => {
  it('are solved over the rationals', () => {
    const q = new QFunction({ nodes: [3, 7], roots: [1, 6], values: ['1/3', '1/7'] });
    expect([q.poles, q.residues, q.phiAtZero]).toEqual([['1', '6'], ['24/35', '1/35'], '5/7']);
    expect(q.phiTransform().equals(RationalFunction.parse('24/35/(s + 1) + 1/35/(s + 6)'))).toBe(true);
    expectClose(q.toRationalFunction().at(3), 1 / 3);
  });

  it('are solved over symbols', () => {
    expect(new QFunction({ nodes: ['beta'], roots: ['R'], values: ['1/beta'] }).residues).toEqual(['(beta - R)/beta']);
  });

  it('agree with elimination for complex numbers, repeated nodes and a total', () => {
    const nodes = [2, 2, 2, math.complex(1, 1), math.complex(1, -1)];
    const roots = [0.5, 3, math.complex(2, 2), math.complex(2, -2), 9, 11];
    const values = [1, 0.5, -2, math.complex(0, 1), 3];
    const rows = nodes.map((node, i) => roots.map((root) => math.pow(math.subtract(node, root), i < 3 ? -i - 1 : -1)));
    const truth = math.lusolve([...rows, roots.map(() => 1)], [...values, 0.25]);
    const q = new QFunction({ nodes, roots, values, total: 0.25 });
    q.numericResidues.forEach(({ re, im }, k) => near(math.complex(re, im), truth[k][0]));
    q.residues.forEach((text, k) => near(math.evaluate(text), truth[k][0]));
    expect(q.phiAtZero).toBe('1/4');
  });

  it('take a repeated root as a higher pole', () => {
    const [C, D] = new QFunction({ nodes: [2, 3], roots: [1, 1], values: [5, 2] }).residues.map(Number);
    expect([C + D, C / 2 + D / 4]).toEqual([5, 2]);
  });

  it('refuse a system that is not square', () => {
    expectRefusal(
      () => new QFunction({ nodes: [1], roots: [2, 3], values: [1] }),
      /roots: there must be one for each node/,
    );
  });
});
