import { parseHTML } from 'linkedom';
import { describe, expect, it } from 'vitest';
import { toHtml } from '../../src/report/index.js';
import { run } from '../support.js';

const text = (line) => run(line.split(' ')).stdout;

describe('text', () => {
  it('reads the model back, and gives one table for a sweep', () => {
    // ψ(0) = 1/(1 + θ).
    expect(text('ruin --loading theta --rate 2 --claims exponential(0.001) --sweep theta=0.25,2 --at 0')).toMatch(
      /^Probability of ruin\nModel: .*rate 2, mean claim 1000, loading theta\n[^]*\ntheta +initial surplus u +psi\(u\)\n 0\.25 +0 +0\.8\n 2 +0 +0\.333333\n$/,
    );
  });

  it('chooses points for a law without a closed form, and shows the transform only in the steps', () => {
    const line = 'ruin --loading 1 --claims lognormal(8,1)';
    expect(text(line)).toMatch(/error\n +0 +0\.5 /);
    expect(text(line)).not.toContain('kappa');
    expect(text(`${line} --steps`)).toContain('kappa');
  });

  it('chooses points where the total of many claims lies, and high probabilities for its quantile', () => {
    const column = (line) => [...text(line).matchAll(/^ +([\d.]+) +\d/gm)].map(([, x]) => Number(x));
    // The total has the mean 5000 and the standard deviation 100.
    const amounts = column('aggregate --rate 5000 --claims exponential(1)');
    expect(amounts.filter((x) => Math.abs(x - 5000) < 350).length).toBeGreaterThan(4);
    expect(column('aggregate --rate 5 --claims exponential(1) --kind quantile')).toContain(0.995);
  });

  it('chooses points for a simulation, and gives them all their paths', () => {
    const line = 'ruin --loading 1 --claims exponential(1) --method simulate --paths 5000';
    const firstRow = (output) => /^ +0 .*$/m.exec(output)[0].trim().split(/ +/);
    expect(firstRow(text(line))).toEqual(firstRow(text(`${line} --at 0`)));
  });

  it('names the adjustment coefficient', () => {
    expect(text('roots --premium 2 --claims exponential(1)')).toMatch(/R +0\.5 +the adjustment coefficient/);
  });

  it('states an error that covers its own rounding', () => {
    const [, value, error] = /\n +0 +(\S+) +(\S+)\n/.exec(text('ruin --loading 2 --claims lognormal(8,1) --at 0'));
    expect(Math.abs(value - 1 / 3)).toBeLessThanOrEqual(Number(error));
  });
});

describe('the report', () => {
  const name = '<b>Größe € 損害';
  const html = toHtml(
    {
      quantity: 'ruin',
      model: { premium: 12, claims: `fit(exponential, data("${name}"))` },
      data: { [name]: [1, 2, 6] },
      at: [0],
    },
    { title: '<script>alert(1)</script> & ß' },
  );
  const { document } = parseHTML(html);

  it('has the answer before the picture, and the method last', () => {
    expect([...document.querySelectorAll('h2')].map(({ textContent }) => textContent)).toEqual([
      'Answer',
      'Assumptions',
      'Method',
    ]);
    expect(document.querySelector('.answer').textContent).toMatch(/^0\.25 /);
    expect(document.querySelectorAll('figure > svg')).toHaveLength(2);
  });

  it("keeps users' text as text, and needs no other file", () => {
    expect(document.querySelector('h1').textContent).toBe('<script>alert(1)</script> & ß');
    expect(document.body.textContent).toContain(name);
    expect(document.querySelectorAll('script, b, link, [src], [href]')).toHaveLength(0);
  });
});
