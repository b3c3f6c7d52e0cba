import type catalogueView from '../../../main/workbench/views/image-catalogue.view.ts';
import type headerView from '../../../main/workbench/views/image-header.view.ts';
import type sourcesView from '../../../main/workbench/views/image-sources.view.ts';
import type statisticsView from '../../../main/workbench/views/image-statistics.view.ts';
import type { PlaneChoice } from '../../../main/workbench/views/images/planes.ts';
import { nearestIndex, type Range } from '../../plots/scales.ts';
import { selection } from '../../state/selection.svelte.ts';
import { currentSky } from '../../state/set-up.svelte.ts';
import { ViewResult } from '../../state/view-result.svelte.ts';
import { imageFamilies } from './open.ts';
import { type Framing, settings } from './settings.ts';
import { warpOf } from './stretch.ts';

const BLINKED = ['Restored', 'Dirty', 'Residual'];
const BLINK_MS = 800;

/** The image in view, and all that is known of it. Make one while setting up a component. */
export class ImageScene {
  readonly families = $derived(imageFamilies());
  readonly #chosenId = $derived.by(() => {
    const { choice } = settings.value;
    return choice?.newestId === this.families.at(0)?.main.id ? choice?.fileId : undefined;
  });
  readonly family = $derived(
    this.families.find(({ members }) => members.some(({ file }) => file.id === this.#chosenId)) ??
      this.families.at(0),
  );
  readonly chosen = $derived(
    this.family?.members.find(({ file }) => file.id === this.#chosenId) ?? this.family?.members[0],
  );
  readonly blinkable = $derived(
    this.family?.members.filter(({ label }) => BLINKED.includes(label)) ?? [],
  );
  isBlinking = $state(false);
  #beat = $state(0);
  readonly #blinks = $derived(this.isBlinking && this.blinkable.length > 1);
  readonly shown = $derived(
    this.#blinks ? this.blinkable[this.#beat % this.blinkable.length] : this.chosen,
  );
  /** Dirty, restored and residual images share one scale, so that they can be compared. */
  readonly #scaled = $derived(
    this.#blinks || BLINKED.includes(this.chosen?.label ?? '') ? this.blinkable[0] : this.chosen,
  );
  readonly isIndexMap = $derived(this.shown?.label === 'Spectral index');

  readonly headerResult = new ViewResult<typeof headerView>(
    'image-header',
    () => this.#scaled && { path: this.#scaled.file.paths[0] },
  );
  readonly header = $derived(this.headerResult.value);

  polarizationName = $state('I');
  readonly index = $derived.by(() => {
    const { frequencies = [], timesJd = [], polarizations = [] } = this.header ?? {};
    const { frequency, timeJd } = selection.value;
    return {
      channel: Math.max(0, nearestIndex(frequencies, frequency ?? frequencies[0])),
      time: Math.max(0, nearestIndex(timesJd, timeJd ?? 0)),
      polarization: Math.max(
        0,
        polarizations.findIndex((name) => name === this.polarizationName),
      ),
    };
  });

  #planeOf(member: typeof this.chosen): PlaneChoice | undefined {
    return member && this.headerResult.current && { path: member.file.paths[0], ...this.index };
  }

  readonly plane = $derived(this.#planeOf(this.shown));
  readonly scaledPlane = $derived(this.#planeOf(this.#scaled));

  readonly framing: Framing = $derived(
    settings.value.framing.fileId === this.family?.main.id ? settings.value.framing : {},
  );

  frame(change: Framing): void {
    settings.set({ framing: { ...this.framing, ...change, fileId: this.family?.main.id } });
  }

  readonly whole = new ViewResult<typeof statisticsView>(
    'image-statistics',
    () => this.scaledPlane && { plane: this.scaledPlane },
  );
  readonly region = new ViewResult<typeof statisticsView>(
    'image-statistics',
    () => this.plane && { plane: this.plane, box: this.framing.region },
  );
  readonly found = new ViewResult<typeof sourcesView>('image-sources', () => {
    const { showsFound, detect, analyse, negative } = settings.value;
    const plane = this.scaledPlane;
    return showsFound && plane && !this.isIndexMap
      ? { plane, detect, analyse: Math.min(analyse, detect), negative }
      : undefined;
  });
  readonly catalogue = new ViewResult<typeof catalogueView>('image-catalogue', () =>
    settings.value.showsCatalogue && this.header
      ? { path: this.header.path, sky: currentSky() }
      : undefined,
  );

  readonly limitEdits = $derived(
    (this.framing.limits?.fileId === this.#scaled?.file.id && this.framing.limits) || {},
  );

  limit(change: Framing['limits']): void {
    this.frame({ limits: { ...this.limitEdits, ...change, fileId: this.#scaled?.file.id } });
  }

  /** From three times the noise below the background, up to the peak. */
  readonly limits: Range = $derived.by(() => {
    const { count = 0, least = 0, greatest = 1, level = 0, noise = 0 } = this.whole.value ?? {};
    if (count === 0) return [0, 1];
    const low = this.limitEdits.least ?? (noise > 0 ? Math.max(least, level - 3 * noise) : least);
    const high =
      this.limitEdits.greatest ??
      (this.isIndexMap ? Math.min(greatest, level + 3 * noise) : greatest);
    return [low, high > low ? high : low + (Math.abs(low) || 1)];
  });
  readonly #low = $derived(this.limits[0]);
  readonly #high = $derived(this.limits[1]);
  readonly #stretch = $derived(this.isIndexMap ? 'linear' : settings.value.stretch);
  readonly warp = $derived(
    warpOf(this.#stretch, [this.#low, this.#high], this.whole.value?.noise || 0),
  );

  constructor() {
    $effect(() => {
      if (!this.#blinks) return undefined;
      const timer = setInterval(() => this.#beat++, BLINK_MS);
      return () => clearInterval(timer);
    });
  }
}
