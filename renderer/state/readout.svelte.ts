let current = $state.raw<{ text: string }>();

export const readout = (): string | undefined => current?.text;

/** Keeps a component's text in the status bar for as long as it has any. */
export function showReadout(describe: () => string | undefined): void {
  $effect(() => {
    const text = describe();
    if (text === undefined) return undefined;
    current = { text };
    return () => (current = undefined);
  });
}
