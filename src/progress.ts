let listener: (() => void) | undefined;

/** Calls are synchronous, so a timer cannot show that they are alive. The command listens to their steps instead. */
export function listenToProgress(next: (() => void) | undefined): void {
  listener = next;
}

/** Marks one step of a long computation. */
export const tick = (): void => listener?.();
