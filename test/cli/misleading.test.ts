// Input that could be taken for something else, and output that could mislead.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { folderWith, run, shellWords } from '../support.js';

const MODEL = '--premium 2 --claims "exponential(1)"';
const call = (line, options) => run(shellWords(line), options);

describe('the command', () => {
  it.each([
    [`ruin ${MODEL} --at 10,000`, /at: .*a comma separates two numbers/],
    ['ruin --premium 1,5 --claims "exponential(1)"', /premium: a number has no comma/],
    ['ruin --premium 2 --claims "uniform(10,000)"', /claims: a number has no comma/],
    [`ruin ${MODEL} --rate --steps`, /--rate needs a value/],
    ['ruin --premium 2 --claims "data(claims.csv)"', /data\("claims.csv"\)/],
    ['ruin --premium 2 --claims "lognormal(1, sd = 2)"', /both by name/],
    ['ruin --premium -1 --claims "exponential(1)"', /only a sigma or gains/],
  ])('refuses %s', (line, cause) => {
    const { status, stderr } = call(line);
    expect([status, stderr]).toEqual([2, expect.stringMatching(cause)]);
  });

  it('asks whether a confidence level or one number was meant', () => {
    expect(call(`capital ${MODEL} --at 99.5%`).stderr).toContain('ask for 0.5%');
    expect(call(`ruin ${MODEL} --at 2,500`).stderr).toContain('two points');
  });

  it('counts the rounding of --digits in the error of a CSV row', () => {
    const [, value, error] = call(`ruin ${MODEL} --at 1 --digits 4 --format csv`)
      .stdout.split('\n')[1]
      .split(',')
      .map(Number);
    expect(Math.abs(value - Math.exp(-0.5) / 2)).toBeLessThan(error);
  });

  it('tells b1 from b_1', () => {
    const { stdout } = call('invert --transform "1/((s + b1) * (s + b_1))" --format latex');
    expect(stdout).toContain('b_{1}');
    expect(stdout).toContain('\\mathrm{b1}');
  });

  it('keeps the other rows when a point or a value of a sweep is bad', () => {
    const points = call(`capital ${MODEL} --at 0.1,2,0.01 --format csv`);
    expect([points.status, points.stdout.trim().split('\n').length]).toEqual([2, 3]);
    expect(points.stderr).toMatch(/error: at: 2: a ruin probability/);
    const sweep = call('capital --premium c --claims "exponential(1)" --sweep c=0.5,2 --at 0.1 --format json');
    expect(JSON.parse(sweep.stdout)).toMatchObject({ sweep: [{ where: { c: 2 } }], error: { message: /for c = 0.5/ } });
    expect(sweep.status).toBe(2);
  });

  it('names the horizon of a sweep on its axis, and draws no empty picture', () => {
    const cwd = folderWith();
    call(`ruin ${MODEL} --horizon T --sweep T=1:3 --at 1 --plot a.svg`, { cwd });
    expect(readFileSync(join(cwd, 'a.svg'), 'utf8')).toContain('ψ(u, T)');
    const empty = call('invert --transform "exp(-s^2)" --plot b.svg', { cwd });
    expect([empty.status, empty.stderr]).toEqual([1, expect.stringMatching(/no point of the picture/)]);
  });
});

it('refuses a gamma law as the rate, and takes the function in the form that it suggests', () => {
  const ask = (rate) => run(['aggregate', '--rate', rate, '--claims', 'constant(1)', '--at', '0', '--format', 'json']);
  const [, suggested] = /mixed Poisson.* write (.*)$/.exec(JSON.parse(ask('gamma(4, 2)').stdout).error.message);
  // Γ(4, 2) = 38/e².
  expect(JSON.parse(ask(suggested).stdout).values[0].value).toBeCloseTo(Math.exp(-38 * Math.exp(-2)), 12);
});

it('warns of a flag that is repeated, and takes the last', () => {
  const { stdout, stderr } = run('ruin --premium 4 --rate 1 --rate=2 --claims exponential(1) --at 0 --at 1'.split(' '));
  expect(stderr).toBe('warning: --rate is given more than once; only the last one counts.\n');
  expect(stdout).toMatch(/^ +0 +0\.5$/m);
});
