import { MediaQuery } from 'svelte/reactivity';
import { type Palette, paletteOf, type Scheme } from '../plots/palette.ts';
import { Saved } from './saved.svelte.ts';

const prefersDark = new MediaQuery('prefers-color-scheme: dark');
const appearance = new Saved<{ scheme: Scheme | null }>('appearance', { scheme: null });

export const theme = {
  get scheme(): Scheme {
    return appearance.value.scheme ?? (prefersDark.current ? 'dark' : 'light');
  },
  get palette(): Palette {
    return paletteOf(theme.scheme);
  },
  /** Switching back to the system's own theme follows the system again. */
  toggle(): void {
    const wantsDark = theme.scheme === 'light';
    const scheme = wantsDark ? 'dark' : 'light';
    appearance.set({ scheme: wantsDark === prefersDark.current ? null : scheme });
  },
};
