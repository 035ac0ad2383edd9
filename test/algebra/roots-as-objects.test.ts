// Roots of any degree in the public algebra.
import { describe, expect, it } from 'vitest';
import { ExponentialPolynomial, Matrix, Polynomial, RationalFunction } from '../../src/algebra/index.js';
import { erlang, gamma, gerberShiu, lognormal, riskModel, ruinProbability, toCode } from '../../src/index.js';
import { PATIENCE } from '../fuzz/run.js';
import { expectClose, expectRefusal } from '../support.js';

describe('a root of a cubic', () => {
  const cubic = Polynomial.parse('s^3 - 2 s - 5');
  const [root] = cubic.roots();

  it('is reduced by its polynomial', () => {
    expect(
      Polynomial.parse('s^4').compose(root.exact).equals(Polynomial.parse('2 s^2 + 5 s').compose(root.exact)),
    ).toBe(true);
    expect(cubic.divide(Polynomial.parse('s').sub(root.exact)).remainder.degree).toBe(-1);
  });

  it('is the same root when it is asked for again', () =>
    expect(Polynomial.from(root.exact).equals(cubic.roots()[0].exact)).toBe(true));

  it('sums with its fellows to a coefficient', () =>
    expect(
      cubic
        .roots()
        .reduce((all, { exact }) => all.add(Polynomial.from(exact).mul(exact)), Polynomial.parse(0))
        .toString(),
    ).toBe('4'));
});

describe('discounted ruin with Erlang claims in symbols', PATIENCE, () => {
  const model = riskModel({ premium: 'c', rate: 'lambda', claims: 'erlang(2, beta)' });
  const [phi, values] = [gerberShiu(model, { discount: 'delta' }), { c: 1.5, lambda: 1, beta: 2, delta: 0.1 }];
  const truth = gerberShiu(model, { discount: 'delta', method: 'numeric', where: values }).at(3);

  it('goes to its transform and back', () => {
    expect(ExponentialPolynomial.from(phi).transform().equals(phi.transform())).toBe(true);
    expectClose(ExponentialPolynomial.inverse(phi.transform()).where(values).at(3), truth, 1e-8);
    expect(phi.toFormula().toString()).toContain('are the roots of');
  });

  it('follows by hand, as the pole at ρ cancels', () => {
    const exponent = RationalFunction.from(model.exponent).sub('delta');
    const rho = exponent.numerator.roots()[0].exact;
    const transform = RationalFunction.parse(1)
      .sub(RationalFunction.parse('s').sub(rho).mul('delta').div(rho).div(exponent))
      .div('s');
    expect(transform.denominator.degree).toBe(2);
    expectClose(ExponentialPolynomial.inverse(transform).where(values).at(3), truth, 1e-8);
  });
});

describe('the poles on the right', PATIENCE, () => {
  it('fix the unknowns of two regimes with complex roots', () => {
    const [claims, rate, switching] = [
      erlang(4, 4),
      [0.5, 3],
      [
        [-1, 1],
        [2, -2],
      ],
    ];
    const lost = RationalFunction.from(claims.transform()).sub(1);
    const F = Matrix.from(
      switching.map((row, i) => row.map((q, j) => (i === j ? lost.mul(rate[i]).add(`2 s + ${q}`) : q))),
    );
    const [, storm] = F.solve(rate.map((lambda, i) => lost.mul(lambda).div('s').add(`2 * x${i}`)));
    const psi = ExponentialPolynomial.inverse(storm.cancelRightPoles(['x0', 'x1']).transform, 'u');
    const marched = ruinProbability(riskModel({ switching, premium: 2, rate, claims, regime: 2 }), {
      method: 'numeric',
    });
    expectClose(psi.at(50), marched.at(50), 1e-7);
  });

  it('count with their multiplicity', () => {
    const { transform, values } = RationalFunction.parse('(s^2 + a s + b)/((s - 1)^2 (s + 2))').cancelRightPoles([
      'a',
      'b',
    ]);
    expect([transform, values.a, values.b].map(String)).toEqual(['1/(s + 2)', '-2', '1']);
  });

  it.each([
    ['(a s - 1)/(s^2 + 3 s + 2)', /there are 1, but the transform has 0 poles/],
    ['(a^2 s - 1)/(s^2 - 4)', /linear/],
    ['1/(s^2 - 4)', /do not fix/],
  ])('refuse %s', (text, pattern) =>
    expectRefusal(() => RationalFunction.parse(text).cancelRightPoles(['a']), pattern),
  );
});

it('has matrices', () => {
  const matrix = Matrix.from([
    ['s - 1', 1],
    [2, 's - 2'],
  ]);
  expect(matrix.determinant().equals('s^2 - 3 s')).toBe(true);
  expect(matrix.solve([1, 1]).map((entry) => entry.equals('1/s'))).toEqual([true, true]);
  expectRefusal(
    () =>
      Matrix.from([
        [1, 's'],
        [2, '2 s'],
      ]).solve([1, 1]),
    /singular/,
  );
  expectRefusal(() => Matrix.from([[1, 2]]), /square/);
});

it('gives the transform and the moments of a law in symbols', () => {
  expect(gamma('a', 'b').transform().toString()).toBe('(b/(b + s))^a');
  expect(erlang(2, 'beta').momentFormula(3).toString()).toBe('24/beta^3');
  expectRefusal(() => lognormal(0, 1).transform(), /no formula/, 'unsupported');
});

it('writes an exponential polynomial as code', () => {
  const f = new Function(`${toCode(ExponentialPolynomial.parse('x e^(-a x)'), 'javascript')}; return f;`)();
  expectClose(f(2, 0.5), 2 / Math.E);
});
