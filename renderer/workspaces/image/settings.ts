import type { GivenParameters } from '../../../main/workbench/api/types.ts';
import type { PixelBox } from '../../../main/workbench/views/images/planes.ts';
import type { ColourMap } from '../../plots/colour-maps.ts';
import type { Zoom } from '../../plots/scales.ts';
import { Saved } from '../../state/saved.svelte.ts';
import type { Stretch } from './stretch.ts';

/** What holds only while one image is shown. */
export interface Framing {
  zoom?: Zoom;
  region?: PixelBox;
  /** Colour limits, for the file whose scale is in use. */
  limits?: { fileId?: number; least?: number; greatest?: number };
}

interface ImageSettings {
  page: 'make' | 'show';
  /** Changes to the suggested parameters, for each dataset. Null leaves one out. */
  edits: Partial<Record<number, GivenParameters>>;
  /** It holds until there is a newer image than the newest at that time. */
  choice: { fileId: number; newestId: number | null } | null;
  framing: Framing & { fileId?: number };
  stretch: Stretch;
  map: ColourMap;
  showsGrid: boolean;
  showsFound: boolean;
  showsCatalogue: boolean;
  detect: number;
  analyse: number;
  negative: boolean;
}

export const settings = new Saved<ImageSettings>('image', {
  page: 'make',
  edits: {},
  choice: null,
  framing: {},
  stretch: 'asinh',
  map: 'inferno',
  showsGrid: true,
  showsFound: false,
  showsCatalogue: false,
  detect: 7,
  analyse: 4,
  negative: false,
});
