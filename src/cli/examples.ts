// The examples in the help.
import type { QuantityName } from '../problem/registry.js';

const MIXTURE = '--premium 1 --rate 3 --claims "1/2 * exponential(3) + 1/2 * exponential(7)"';
const SYMBOLIC = '--premium c --rate lambda --claims "exponential(beta)"';
const PERTURBED = '--premium 3 --rate 2 --claims "erlang(2, 2)" --sigma 0.5';

/** The arguments of the examples in each subcommand's help. */
export const EXAMPLES: Record<QuantityName, readonly string[]> = {
  ruin: [
    `${MIXTURE} --format latex`,
    `${SYMBOLIC} --where c=1.5,lambda=1,beta=2 --at 0:5:1`,
    `--loading 20% --rate 50 --claims 'data("claims.csv", "Amount")' --horizon 1`,
    `${PERTURBED} --cause oscillation --at 1,2`,
    '--loading 10% --interest 5% --claims "lognormal(0, 1)" --at 0,10,50',
    `${PERTURBED} --drawdown "0.6 * maximum - 0.5" --at 1,4`,
  ],
  'gerber-shiu': [
    `${SYMBOLIC} --discount delta --penalty deficit`,
    `${MIXTURE} --discount 5% --penalty "deficit > 1/2" --at 0,1`,
  ],
  scale: [`${SYMBOLIC} --discount delta --format latex`, `${PERTURBED} --discount 0.05 --kind Z --at 0:2:0.5`],
  roots: [`${PERTURBED} --discount 0.05`],
  asymptotic: [`${MIXTURE} --discount 0.05 --penalty deficit`],
  capital: [
    `${PERTURBED} --at 5%,0.5%`,
    '--loading 20% --rate 50 --claims "lognormal(8, 1.2)" --horizon 5 --every 1 --at 0.5%',
    `--loading 20% --rate 50 --claims 'data("claims.csv", "Amount")' --horizon 1 --at 0.5%`,
  ],
  density: [
    `${PERTURBED} --of time --start 2 --at 0.1,1,10`,
    `${SYMBOLIC} --of deficit --start a`,
    `${PERTURBED} --of deficit,surplus --start 2 --at "0.5,1; 1,3"`,
  ],
  renewal: [`${SYMBOLIC} --discount delta --part kernel`, `${PERTURBED} --part forcing --penalty deficit --at 0.5,1`],
  injections: [
    `${SYMBOLIC} --discount delta`,
    `${PERTURBED} --discount 0.1 --policy records --method simulate --paths 10000 --at 1`,
  ],
  reach: [`${SYMBOLIC} --target b`, `${PERTURBED} --target 12 --discount 0.1 --drawdown "0.5 * maximum" --at 1,4`],
  dividends: [
    `${PERTURBED} --discount 0.05 --barrier optimal --at 1,15`,
    `${PERTURBED} --discount 0.05 --threshold optimal --dividend-rate 0.6 --at 1,15`,
    '--premium 21.4 --rate 10 --claims "erlang(2, 1)" --discount 0.1 --bands optimal --at 1,15',
    `${PERTURBED} --discount 0.05 --barrier b --sweep b=2:12:2 --at 1 --format csv`,
  ],
  put: ['--premium 0.03 --sigma 0.2 --discount 0.05 --strike 100 --at 80,100,120'],
  derive: [
    `${SYMBOLIC} --discount delta --formula "Z(u) - Z(b) * W(u) / W(b)"`,
    `${PERTURBED} --formula "integral(psi(y), y, u, Inf)" --at 0,1`,
  ],
  aggregate: [
    '--rate 100 --claims "lognormal(8, 1)" --kind quantile --at 99%,99.5%',
    '--counts "negativeBinomial(mean = 3, sd = 2)" --claims "gamma(2.5, 1)" --kind stopLoss --at 5,10,20',
  ],
  fit: [
    `--claims 'data("claims.csv", "Amount")'`,
    `--claims 'data("claims.csv", "Amount")' --family pareto --above 1000`,
  ],
  invert: ['--transform "exp(-sqrt(s))" --at 0.1,1,10', '--transform "1/(s^3 + 2 s^2 + s)" --at 0.5,1'],
};
