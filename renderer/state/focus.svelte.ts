import type outlineView from '../../main/workbench/views/outline.view.ts';
import type { Subject } from '../../main/workbench/views/subjects/subject.ts';
import type { TrackChoice } from '../../main/workbench/views/waterfalls/track.ts';
import { nearestIndex, type Range } from '../plots/scales.ts';
import { firstBaseline, indexOfBaseline } from './baselines.ts';
import { selectedDataset, selection } from './selection.svelte.ts';
import { currentSetUp } from './set-up.svelte.ts';
import { ViewResult } from './view-result.svelte.ts';

export function datasetSubject(): Subject | undefined {
  const dataset = selectedDataset();
  return dataset && { paths: dataset.paths };
}

export function datasetOrSetUp(): Subject {
  return (selection.value.showsSetUp ? undefined : datasetSubject()) ?? { setUp: currentSetUp() };
}

/** The nearest sample to a choice inside the range, or else the middle one. */
export function placeAmong(
  values: Float64Array,
  [low, high]: Range,
  chosen: number | null,
): number {
  const isInside = chosen !== null && chosen >= low && chosen <= high;
  return isInside ? nearestIndex(values, chosen) : values.length >> 1;
}

/** The shared selection, fitted to what one subject has. Make one while setting up a component. */
export class Focus {
  readonly #subject: () => Subject | undefined;
  readonly #result: ViewResult<typeof outlineView>;

  constructor(subject: () => Subject | undefined) {
    this.#subject = subject;
    this.#result = new ViewResult('outline', subject);
  }

  /** Undefined until its outline has come, so that other views are asked about the same one. */
  readonly subject = $derived.by(() => this.#result.current && this.#subject());
  readonly outline = $derived.by(() => this.#result.value);
  readonly error = $derived.by(() => this.#result.error);
  readonly isBusy = $derived.by(() => this.#result.isBusy);

  readonly #chosenBaseline = $derived(selection.value.baseline);
  readonly baseline = $derived.by(() => {
    const [outline, chosen] = [this.outline, this.#chosenBaseline];
    if (!outline) return undefined;
    return chosen && indexOfBaseline(outline, chosen) >= 0 ? chosen : firstBaseline(outline);
  });

  readonly polarization = $derived.by(() => {
    const names = this.outline?.polarizations;
    return names?.find((name) => name === selection.value.polarization) ?? names?.[0];
  });

  /** Places along the outline's ascending axes. */
  readonly timeIndex = $derived(
    this.outline
      ? placeAmong(this.outline.timeJd, this.outline.timeRange, selection.value.timeJd)
      : 0,
  );
  readonly channelIndex = $derived(
    this.outline
      ? placeAmong(this.outline.frequency, this.outline.frequencyRange, selection.value.frequency)
      : 0,
  );
  readonly timeJd = $derived(this.outline?.timeJd[this.timeIndex]);
  readonly frequency = $derived(this.outline?.frequency[this.channelIndex]);

  readonly track = $derived.by((): TrackChoice | undefined => {
    const { subject, baseline, polarization } = this;
    if (!subject || !('paths' in subject) || !baseline || !polarization) return undefined;
    return { paths: subject.paths, baseline, polarization };
  });

  /** Moves the selection by whole samples, stopping at the ends. */
  step(times: number, channels: number): void {
    selection.set({
      timeJd: this.outline?.timeJd[this.timeIndex + times] ?? this.timeJd,
      frequency: this.outline?.frequency[this.channelIndex + channels] ?? this.frequency,
    });
  }
}
