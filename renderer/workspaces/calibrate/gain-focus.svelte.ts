import type { Baseline } from '../../../main/science/visibilities/axes.ts';
import type antennasView from '../../../main/workbench/views/gain-antennas.view.ts';
import type outlineView from '../../../main/workbench/views/gain-outline.view.ts';
import { frequencyUnit } from '../../notation/quantities.ts';
import { formatUtc } from '../../notation/times.ts';
import type { Axis } from '../../plots/scales.ts';
import { placeAmong } from '../../state/focus.svelte.ts';
import { selection } from '../../state/selection.svelte.ts';
import { ViewResult } from '../../state/view-result.svelte.ts';

/** An antenna is selected as its autocorrelation, which every workspace can show. */
export function selectAntenna(antenna: number): void {
  selection.set({ baseline: [antenna, antenna] });
}

/** The shared selection, fitted to a set of gains. Make one while setting up a component. */
export class GainFocus {
  readonly #paths: () => string[] | undefined;
  readonly #outline: ViewResult<typeof outlineView>;
  readonly spectra: ViewResult<typeof antennasView>;

  constructor(paths: () => string[] | undefined) {
    this.#paths = paths;
    this.#outline = new ViewResult('gain-outline', () => {
      const held = paths();
      return held && { paths: held };
    });
    this.spectra = new ViewResult('gain-antennas', () => this.moment);
  }

  readonly outline = $derived.by(() => this.#outline.value);
  readonly isBusy = $derived.by(() => this.#outline.isBusy || this.spectra.isBusy);
  readonly error = $derived.by(() => this.#outline.error ?? this.spectra.error);

  readonly antennas = $derived(
    [...(this.outline?.baselines ?? [])].filter((_, at) => at % 2 === 0),
  );
  /** The selected one, or else the first with a solution. */
  readonly antenna = $derived.by(
    () =>
      selection.value.baseline?.find((antenna) => this.antennas.includes(antenna)) ??
      this.spectra.value?.antennas.find(({ amplitude }) => amplitude.some(Boolean))?.antenna ??
      this.spectra.value?.antennas[0].antenna,
  );
  readonly baseline = $derived<Baseline | undefined>(
    this.antenna === undefined ? undefined : [this.antenna, this.antenna],
  );
  readonly jones = $derived(
    this.outline?.polarizations.find((name) => name === selection.value.polarization) ??
      this.outline?.polarizations[0],
  );
  readonly timeIndex = $derived(
    this.outline
      ? placeAmong(this.outline.timeJd, this.outline.timeRange, selection.value.timeJd)
      : 0,
  );
  readonly timeJd = $derived(this.outline?.timeJd[this.timeIndex]);
  readonly caption = $derived(
    this.timeJd === undefined ? '' : `${this.jones}, ${formatUtc(this.timeJd)} UTC`,
  );

  /** What the views are asked about, once the outline is of the same gains. */
  readonly choice = $derived.by(() => {
    const [paths, jones] = [this.#outline.current && this.#paths(), this.jones];
    return paths && jones && { paths, jones };
  });
  readonly moment = $derived(
    this.choice && this.timeJd !== undefined ? { ...this.choice, timeJd: this.timeJd } : undefined,
  );

  readonly frequencyAxis: Axis = $derived.by(() => {
    const range = this.outline?.frequencyRange ?? [0, 1];
    return { label: 'Frequency', range, ...frequencyUnit(range[1]) };
  });
}
