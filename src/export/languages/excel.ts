// The formula of a cell in a spreadsheet.
import { caller, elementary, type LanguageRules, nested } from './rules.js';

const cellAt = (position: number): string =>
  `${position < 26 ? '' : String.fromCharCode(64 + Math.floor(position / 26))}${String.fromCharCode(65 + (position % 26))}1`;

export const excel: LanguageRules = {
  dialect: {
    power: (base, exponent) => `${base}^${exponent}`,
    decimal: (figures) => figures.toUpperCase(),
    call: caller(
      {
        ...elementary((name) => name.toUpperCase()),
        log: 'LN',
        floor: 'INT',
        gamma: 'GAMMA',
        erf: 'ERF',
        erfc: 'ERFC',
        if: 'IF',
        pi: () => 'PI()',
        upperGamma: ([a, x]) => `(GAMMA(${a})*(1 - GAMMADIST(${x}, ${a}, 1, TRUE)))`,
        scaledBesselI: ([order, x]) => `(EXP(-(${x}))*BESSELI(${x}, ${order}))`,
        besselK: ([order, x]) => `BESSELK(${x}, ${order})`,
      },
      (a, relation, b) => `(${a} ${{ '==': '=', '!=': '<>' }[relation] ?? relation} ${b})`,
    ),
  },
  // Names such as R1 and rho are cells, and names are blind to case.
  rename: (name, position) => (position < 0 ? `${name}_${/^[A-Z]/.test(name) ? '' : '_'}` : cellAt(position)),
  write(program) {
    const { definitions, results, isList } = program;
    const body = isList
      ? `CHOOSE({${results.map((_, k) => k + 1).join()}}, ${results.join()})`
      : nested(program, (when, value, rest) => `IF(${when.slice(1, -1)}, ${value ?? 'NA()'}, ${rest})`);
    return `=${definitions.length > 0 ? `LET(${definitions.flat().join()}, ${body})` : body}`.replaceAll(' ', '');
  },
};
