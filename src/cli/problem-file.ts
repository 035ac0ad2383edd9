// Problem files, and the claims files that they name.
import type { YAMLError } from 'yaml';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { invalid, type OnRefusal } from '../errors.js';
import { listingIn, readDataFiles } from '../problem/claims/data-files.js';
import { decodeText } from '../problem/claims/decode.js';
import type { Problem } from '../problem/problem.js';
import { pose, type Posed } from '../problem/solve.js';
import { readBytes } from './text-file.js';

/** A problem file in JSON or YAML. The YAML reader, which also takes JSON with comments, is loaded only if needed. */
export async function readProblemFile(path: string): Promise<Partial<Problem>> {
  const text = decodeText(readBytes(path));
  const content = await parse(text).catch((error: Error) => {
    const line = text.split('\n')[((error as YAMLError).linePos?.[0].line ?? 0) - 1] ?? '';
    const hint = /\?.*:/.test(line) ? '; put a formula with "?" and ":" in quotation marks' : '';
    throw invalid(`"${path}" is neither JSON nor YAML: ${error.message.split('\n')[0].replace(/:$/, '')}${hint}`);
  });
  if (typeof content !== 'object' || content === null || Array.isArray(content))
    throw invalid(`"${path}" does not hold a problem: keys with values are expected`);
  return content;
}

const DOUBLE_DIGITS = 15;
const DOUBLES = ['data', 'tolerance', 'digits', 'paths', 'seed', 'bootstrap'];

async function parse(text: string): Promise<unknown> {
  try {
    return JSON.parse(text);
  } catch {
    const yaml = await import('yaml');
    const parsed = yaml.parseDocument(text, { logLevel: 'error', merge: true });
    if (parsed.errors.length > 0) throw parsed.errors[0];
    // A decimal is the fraction that it spells, so one with more digits than a double holds stays text. Amounts and counts are doubles.
    yaml.visit(parsed, {
      Pair: (_, { key }) => (yaml.isScalar(key) && DOUBLES.includes(String(key.value)) ? yaml.visit.SKIP : undefined),
      Scalar(_, node) {
        const { source = '', value } = node;
        if (
          typeof value === 'number' &&
          /^-?\d*\.?\d*(e[-+]?\d{1,3})?$/i.test(source) &&
          source.replace(/e.*|\D/gi, '').replace(/^0+/, '').length > DOUBLE_DIGITS
        )
          node.value = source;
      },
    });
    return parsed.toJS();
  }
}

/** Reads a problem and the claims files that it names: each in the first of the folders that has it. */
export async function poseWithFiles(
  problem: Problem,
  folders: readonly string[],
  onRefusal?: OnRefusal,
): Promise<Posed> {
  const open = (name: string): Uint8Array =>
    readBytes(resolve(folders.find((folder) => existsSync(resolve(folder, name))) ?? folders[0], name), name);
  return pose(problem, await readDataFiles(problem, (request) => listingIn(open(request.name), request)), onRefusal);
}
