import { describe, expect, it } from 'vitest';
import { linkTo, sheetFrom } from '../../web/link.js';
import {
  EMPTY,
  opened,
  typed,
  withBestRetention,
  withChoice,
  withExample,
  withFile,
  withFit,
  withForm,
  withParameter,
  withQuantity,
  withReading,
} from '../../web/state/actions.js';
import { formIn, LAW_FORMS, requestIn, textOfForm } from '../../web/state/claims-text.js';
import { readingOf, sheetOf, textOf, valuesOf } from '../../web/state/state.js';
import { warningsFor } from '../../web/state/warnings.js';
import { solve } from '../../src/index.js';

const START = withExample(EMPTY, 'Two exponentials');
const fieldsOf = (state) => sheetOf(state).fields;
const visit = (state, ...quantities) => quantities.reduce(withQuantity, state);
const typing = (state, fields) => Object.entries(fields).reduce((own, [key, text]) => typed(own, key, text), state);
const read = (state, listing) => withReading(state, requestIn(textOf(state, 'claims')), { listing });
const dropped = (state, name, listing) => read(withFile(state, name, new Uint8Array()), listing);
const reloaded = async (state) => opened(EMPTY, (await sheetFrom((await linkTo(sheetOf(state))).hash)).sheet);
const DATED = { amounts: new Float64Array([1, 2, 6]), perYear: 12 };
const UNDATED = { amounts: new Float64Array([4, 5]) };

describe('a change of quantity', () => {
  it('leaves no default behind', () => {
    expect(fieldsOf(visit(START, 'dividends')).discount).toBe('5%');
    expect(fieldsOf(visit(START, 'dividends', 'roots'))).toEqual(fieldsOf(START));
  });

  it('keeps what was typed, also while it is hidden', () => {
    const own = typing(visit(START, 'gerber-shiu'), {
      penalty: 'deficit',
      horizon: '3',
      'where c': '7',
      claims: 'erlang(2, c)',
    });
    const back = visit(own, 'roots', 'fit', 'invert', 'gerber-shiu');
    expect(fieldsOf(back)).toEqual(fieldsOf(own));
    expect(valuesOf(back)).toEqual({ c: '7' });
  });

  it('carries points only to a quantity whose points mean the same', () => {
    const own = typed(START, 'at', '0, 50');
    expect(['dividends', 'capital'].map((quantity) => fieldsOf(visit(own, quantity)).at)).toEqual(['0, 50', '0.5%']);
  });

  it('does not bring back a default that was erased', () => {
    const own = typed(visit(START, 'capital'), 'horizon', '');
    expect(fieldsOf(visit(own, 'ruin', 'capital')).horizon).toBeUndefined();
  });

  it('fits the file of the model, whose fit stays', () => {
    const own = visit(withFit(dropped(START, 'a.csv', DATED), 'gamma'), 'fit');
    expect(fieldsOf(own)).toEqual({ claims: 'data("a.csv")' });
    expect(fieldsOf(visit(withChoice(own, 'column', 'Paid'), 'ruin')).claims).toBe('fit(gamma, data("a.csv", "Paid"))');
  });
});

it('a default gives way to a rival that is typed', () => {
  expect(fieldsOf(typed(START, 'loading', '10%')).premium).toBeUndefined();
  expect(fieldsOf(typing(START, { loading: '10%', premium: '2' }))).toMatchObject({ loading: '10%', premium: '2' });
});

describe('a file', () => {
  const first = dropped(START, 'a.csv', DATED);

  it('takes the place of an example and of the file before it', () => {
    expect(fieldsOf(first)).toEqual({ claims: 'data("a.csv")', loading: '20%', rate: 'from dates' });
    expect(fieldsOf(dropped(first, 'b.csv', UNDATED))).toEqual({ claims: 'data("b.csv")', loading: '20%' });
  });

  it('leaves a typed rate', () => {
    expect(fieldsOf(dropped(typed(START, 'rate', '9'), 'a.csv', DATED)).rate).toBe('9');
  });

  it('leaves its rate to claims that are typed after it', () => {
    expect(fieldsOf(typed(first, 'claims', 'exponential(1)')).rate).toBe('12');
  });

  it('holds none of the amounts of another, nor of its own earlier content', () => {
    for (const name of ['a.csv', 'b.csv'])
      expect(sheetOf(withFile(first, name, new Uint8Array())).listings).toEqual({});
  });

  it('comes back from its link, for that column only', async () => {
    const again = await reloaded(first);
    expect(fieldsOf(again)).toEqual(fieldsOf(first));
    expect(Object.values(sheetOf(again).listings)).toEqual([{ amounts: [1, 2, 6], perYear: 12 }]);
    expect(readingOf(again, { name: 'a.csv', column: 'Other' }).refusal).toMatch(/drop the file/);
  });

  it('replaces the values of an example that came through a link', async () => {
    expect(fieldsOf(dropped(await reloaded(START), 'b.csv', UNDATED)).rate).toBeUndefined();
  });

  it('without a rate has a warning where time matters', () => {
    const own = dropped(START, 'b.csv', UNDATED);
    const keys = (state) => warningsFor(sheetOf(state), new Map()).map(({ key }) => key);
    expect([keys(own), keys(visit(own, 'capital'))]).toEqual([[], ['rate']]);
  });
});

it('a link gains no default', async () => {
  const { sheet } = await sheetFrom('v=1&quantity=capital&loading=0.2&claims=exponential(1)');
  expect(fieldsOf(opened(EMPTY, sheet))).toEqual(sheet.fields);
});

describe('the menu of distributions', () => {
  it.each(LAW_FORMS)('has a form of $family that is read back, and has an answer', (form) => {
    expect(formIn(textOfForm(form))).toEqual(form);
    const model = { loading: 1, claims: textOfForm(form) };
    expect(solve({ quantity: 'ruin', model, at: 0 }).values[0].value).toBeCloseTo(0.5, 6);
  });

  it('keeps the mean, and a parameter that is half typed', () => {
    const own = withForm(typed(START, 'claims', 'exponential(mean = 500)'), formIn('gamma(mean = 1, sd = 2)'));
    expect(fieldsOf(own).claims).toBe('gamma(mean = 500, sd = 1000)');
    expect(formIn(textOf(withParameter(own, 'mean', 'exp('), 'claims')).parameters.mean).toBe('exp(');
  });

  it('takes a mixture for no form', () => expect(formIn('exponential(mean = 1) + exponential(2)')).toBeUndefined());
});

it('the search for a retention ends with the claims that it was made for', () => {
  const own = withBestRetention(START, 100);
  expect(fieldsOf(own)).toMatchObject({ retention: 'M', minimize: 'M', between: '200, 5000', at: '0.5%' });
  expect(fieldsOf(dropped(own, 'a.csv', DATED)).retention).toBeUndefined();
});
