/** The least seconds of many runs within about `seconds`, and the last result. No run keeps anything for the next. */
export function timed(work, seconds = 2) {
  let [best, result] = [Infinity, undefined];
  for (let spent = 0; spent < seconds;) {
    const started = performance.now();
    result = work();
    const took = (performance.now() - started) / 1000;
    [best, spent] = [Math.min(best, took), spent + took];
  }
  return { seconds: best, result };
}

export const duration = (seconds) =>
  seconds < 1 ? `${Number((1000 * seconds).toPrecision(3))} ms` : `${Number(seconds.toPrecision(3))} s`;

export function printRow(...cells) {
  console.log(`| ${cells.join(' | ')} |`);
}

export function printHead(...cells) {
  console.log();
  printRow(...cells);
  printRow(...cells.map(() => '---'));
}
