// Code in Python. It needs NumPy only for arrays and for roots, and SciPy only for functions that math lacks.
import {
  caller,
  elementary,
  type Functions,
  type LanguageRules,
  linesOf,
  type Program,
  signed,
  unlessReserved,
} from './rules.js';

const FUNCTIONS: Functions = {
  ...elementary((name) => `math.${name}`),
  abs: 'abs',
  min: 'min',
  max: 'max',
  gamma: 'math.gamma',
  erf: 'math.erf',
  erfc: 'math.erfc',
  expm1: 'math.expm1',
  log1p: 'math.log1p',
  pi: () => 'math.pi',
  i: () => '1j',
  re: ([z]) => `(${z}).real`,
  im: ([z]) => `(${z}).imag`,
  if: ([test, a, b]) => `(${a} if ${test} else ${b})`,
  upperGamma: ([a, x]) => `(math.gamma(${a})*scipy.special.gammaincc(${a}, ${x}))`,
  logUpperGamma: ([a, x]) => `(math.lgamma(${a}) + scipy.stats.gamma.logsf(${x}, ${a}))`,
  scaledBesselI: 'scipy.special.ive',
  besselK: 'scipy.special.kv',
};
const power = (base: string, exponent: string): string => `${base}**${exponent}`;

function write({ name, parameters, remarks, roots, definitions, cases, results, isList }: Program): string {
  const list = parameters.join(', ');
  const body = linesOf(
    roots.flatMap(({ coefficients, members }) => [
      `    _roots = sorted(numpy.roots([${[...coefficients].reverse().join(', ')}]), key=lambda _: -_.real)`,
      ...members.map(({ name: root, position, sign }) => `    ${root} = ${signed(sign, `_roots[${position}]`)}`),
    ]),
    definitions.map(([constant, value]) => `    ${constant} = ${value}`),
    cases.map(([when, value]) => `    if ${when.slice(1, -1)}:\n        return ${value ?? 'math.nan'}`),
    `    return ${isList ? `{${results.map((result) => `"${result}": ${result}`).join(', ')}}` : results[0]}`,
  );
  const modules = ['cmath', 'math', 'numpy', 'scipy.special', 'scipy.stats'].filter(
    (module) => module === 'math' || body.includes(`${module}.`),
  );
  const forArrays = [
    `    if any(hasattr(_, "__len__") for _ in [${list}]):`,
    ...(modules.includes('numpy') ? [] : ['        import numpy']),
    `        return numpy.vectorize(${name}, otypes=[float])(${list})`,
  ];
  return linesOf(
    modules.map((module) => `import ${module}`),
    '\n',
    remarks.map((remark) => `# ${remark}`),
    `def ${name}(${list}):`,
    isList || parameters.length === 0 ? [] : forArrays,
    body,
  );
}

export const python: LanguageRules = {
  dialect: { keepsDigits: true, power, call: caller(FUNCTIONS) },
  complex: {
    power,
    call: caller({
      ...FUNCTIONS,
      ...elementary((name) => `cmath.${name}`),
      abs: 'abs',
      floor: ([a]) => `math.floor((${a}).real)`,
      min: ([a, b]) => `min((${a}).real, (${b}).real)`,
      max: ([a, b]) => `max((${a}).real, (${b}).real)`,
    }),
  },
  rename: unlessReserved(
    'False None True any as assert async await break class cmath continue def del elif else except finally float for from global hasattr import is lambda math nonlocal numpy pass raise return scipy sorted try while with yield',
  ),
  write,
};
