// The address and the browser's history, which follow the state.
import { EXAMPLES } from './examples.js';
import { linkTo, sheetFrom } from './link.js';
import { opened, withExample } from './state/actions.js';
import { sheetOf, type State } from './state/state.js';

/** What a step of the history keeps beyond its link, and so through a reload: hidden values, and the example. */
type Kept = Pick<State, 'entries' | 'example'> & { readonly id: number };

/** The state at each step, with its files. */
const states = new Map<number, State>();
let id = Math.random();
let writing = Promise.resolve(true);
/** Counts the moves of the browser. A write that began before one must not land after it. */
let moves = 0;

/** Resolves to whether the link holds all claims. With `isStep`, Back leads to the state that was recorded before. */
export function record(state: State, isStep = false): Promise<boolean> {
  if (isStep) id = Math.random();
  states.set(id, state);
  const kept: Kept = { id, entries: state.entries, example: state.example };
  const turn = moves;
  // A link that cannot be read stays in the address.
  if (state.fault) return writing;
  return (writing = writing.then(async () => {
    const { hash, whole } = await linkTo(sheetOf(state));
    if (turn === moves) history[isStep ? 'pushState' : 'replaceState'](kept, '', `#${hash}`);
    return whole;
  }));
}

/** The state of the step that the browser has moved to; undefined if it has moved on meanwhile. */
export async function stateOfAddress(before: State): Promise<State | undefined> {
  states.set(id, before);
  const [kept, hash, turn] = [history.state as Kept | null, location.hash.slice(1), ++moves];
  const next = kept?.id ?? Math.random();
  const read = async (): Promise<State> => {
    if (!hash) return withExample(before, Object.keys(EXAMPLES)[0]);
    const { sheet = { quantity: 'ruin', fields: {} }, fault } = await sheetFrom(hash);
    return { ...opened(before, sheet), fault, ...(kept && { entries: kept.entries, example: kept.example }) };
  };
  const state = states.get(next) ?? (await read());
  if (turn !== moves) return undefined;
  id = next;
  return state;
}
