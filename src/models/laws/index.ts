import type { Definition } from '../law-definition.js';
import { convolve } from './convolve.js';
import { erlang, exponential, gamma } from './gamma.js';
import { mixture } from './mixture.js';
import { phaseType } from './phase-type.js';
import { scaled } from './scaled.js';
import { density, survival } from './typed.js';

export { mixture };

/** Every law that can be typed. */
export const LAWS: readonly Definition[] = [
  exponential,
  erlang,
  phaseType,
  gamma,
  density,
  survival,
  convolve,
  scaled,
  mixture,
];
