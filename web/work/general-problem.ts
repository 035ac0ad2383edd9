// The problem of a sheet with its symbols free, which the jobs of a moving slider share.
import { canonicalName } from '../../src/algebra/read/tokens.js';
import { inField, type OnRefusal } from '../../src/errors.js';
import { type DataFiles, keyOfRequest, lawOfFile } from '../../src/problem/data-source.js';
import { problemOf } from '../../src/problem/from-flags.js';
import type { Problem } from '../../src/problem/problem.js';
import { pose, type Posed, poseSolved, solutionFor } from '../../src/problem/solve.js';
import { SEARCH_KEYS } from '../../src/solution/options.js';
import { type Fields, requestsIn, type Sheet } from '../sheet.js';

interface GeneralProblem {
  readonly problem: Problem;
  readonly files: DataFiles;
  /** Those that need a slider. */
  readonly freeSymbols: readonly string[];
  /** It reuses the parsed model, the tables of its distributions and the formula in symbols. */
  poseAt(where: Fields, onRefusal: OnRefusal): Posed;
}

const problemIn = ({ quantity, fields }: Sheet): Problem =>
  problemOf(
    quantity,
    {},
    { ...fields, where: undefined, at: fields.at && [fields.at], sweep: fields.sweep && [fields.sweep] },
  );

const filesIn = ({ fields, listings = {} }: Sheet): DataFiles =>
  new Map(
    requestsIn(fields).flatMap(([field, request]) => {
      const key = keyOfRequest(request);
      return listings[key] ? [[key, inField(field, () => lawOfFile(listings[key], request.name))] as const] : [];
    }),
  );

function read(sheet: Sheet): GeneralProblem {
  const [problem, files] = [problemIn(sheet), filesIn(sheet)];
  // A search, or a comparison of all approximations, is made of other solutions than the plain one.
  const plain = Object.entries(problem).filter(
    ([key, value]) => value === undefined || !((SEARCH_KEYS as readonly string[]).includes(key) || value === 'all'),
  );
  const isPlain = plain.length === Object.keys(problem).length;
  const solution = solutionFor(Object.fromEntries(plain) as Problem, files);
  const taken = [...Object.keys(problem.sweep ?? {}), problem.minimize, problem.maximize, problem.find].flatMap(
    (name) => (name ? canonicalName(name) : []),
  );
  return {
    problem,
    files,
    freeSymbols: solution.symbols.filter((name) => !taken.includes(name)),
    poseAt: (where, onRefusal) =>
      isPlain ? poseSolved(solution.where(where), problem, onRefusal) : pose({ ...problem, where }, files, onRefusal),
  };
}

let last: { key: string; general: GeneralProblem } | undefined;

/**
 * Only while a slider is held is the last one used again. Its tables have grown with earlier values, which can change the last
 * digits, and a page at rest must show just what its link shows.
 */
export function generalProblem(sheet: Sheet, isHeld: boolean): GeneralProblem {
  const key = JSON.stringify({ ...sheet, fields: { ...sheet.fields, where: undefined }, untyped: undefined });
  if (!isHeld || key !== last?.key) last = { key, general: read(sheet) };
  return last.general;
}
