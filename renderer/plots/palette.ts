const TOKENS = [
  'surface',

  'text',
  'muted',
  'axis',
  'grid',
  'outline',
  'accent',
  'selected',
  'danger',
  'flagged',
  'metal',
  'marked-metal',
  'series-1',
  'series-2',
  'series-3',
  'series-4',
] as const;

export type Scheme = 'light' | 'dark';
export type Palette = Record<(typeof TOKENS)[number], string>;

const palettes: Partial<Record<Scheme, Palette>> = {};

function resolveTokens(scheme: Scheme): Palette {
  const probe = document.body.appendChild(document.createElement('span'));
  probe.style.colorScheme = scheme;
  const entries = TOKENS.map((token) => {
    probe.style.color = `var(--${token})`;
    return [token, getComputedStyle(probe).color];
  });
  probe.remove();
  return Object.fromEntries(entries) as Palette;
}

/** The colours of `tokens.css`, in a form that a canvas takes. */
export function paletteOf(scheme: Scheme): Palette {
  return (palettes[scheme] ??= resolveTokens(scheme));
}

export function seriesColour(palette: Palette, index: number): string {
  return palette[`series-${((index % 4) + 1) as 1 | 2 | 3 | 4}`];
}
