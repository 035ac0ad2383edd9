// Keeps the control in use at its place on the screen, while the parts above it grow and shrink.
const CONTROLS = 'input, select, textarea, button, summary';

let engaged: Element | null = null;
let slack = 0;

function setSlack(pixels: number): void {
  slack = pixels;
  document.body.style.marginTop = `${pixels}px`;
}

export function followControls(): void {
  for (const name of ['pointerdown', 'pointermove', 'focusin', 'keydown', 'input'])
    addEventListener(
      name,
      ({ target }) => (engaged = (target instanceof Element && target.closest(CONTROLS)) || engaged),
      true,
    );
}

/** Scrolls by as much as the control has moved. Where the page is at its top and cannot, a margin makes up for it. */
export function keepingPlace(draw: () => void): void {
  const [anchor, before] = [engaged, engaged?.getBoundingClientRect()];
  draw();
  const after = anchor?.getBoundingClientRect();
  if (!before?.height || !after?.height || before.bottom < 0 || before.top > innerHeight || after.top === before.top)
    return;
  const wanted = scrollY - slack + after.top - before.top;
  setSlack(Math.max(0, -wanted));
  // The page may have become too short to scroll that far.
  document.body.style.minHeight = `${Math.max(0, wanted) + innerHeight}px`;
  scrollTo(scrollX, Math.max(0, wanted));
}
