import { isUsableJd } from '../../science/astrometry/time.ts';
import { SECONDS_PER_DAY } from '../../science/constants.ts';
import { InputError } from '../../science/errors.ts';
import { baselineKey } from '../../science/visibilities/axes.ts';
import {
  type Polarization,
  polarizationFromAipsCode,
} from '../../science/visibilities/polarization.ts';
import { decodeBaseline, GREATEST_ANTENNA_NUMBER } from './baselines.ts';
import { channelCountOf } from './records.ts';
import type { Variable, VariableStream } from './stream.ts';
import { ELEMENT_BYTES } from './types.ts';
import { Variables } from './variables.ts';
import { readWindows, type SpectralWindow } from './windows.ts';

/** What the records of one integration share. */
export interface Integration {
  startJd: number;
  centreJd: number;
  seconds: number;
  source: string;
  ra?: number;
  dec?: number;
  epoch?: number;
  frame?: string;
  lst?: number;
  apparentRa?: number;
  apparentDec?: number;
  framePositionAngle?: number;
}

const INTEGRATION_VARIABLES = [
  'time',
  'inttime',
  'source',
  'ra',
  'dec',
  'epoch',
  'phsframe',
  'lst',
  'obsra',
  'obsdec',
  'obspa',
];
const WINDOW_VARIABLES = ['nspect', 'nschan', 'sfreq', 'sdf'];

/** Doppler tracking moves a band by less than this fraction of its frequency, or 300 km/s. */
const GREATEST_DOPPLER_SHIFT = 1e-3;

/** One entry for each spectrum, in the order stored. */
export interface Spectra {
  integration: Integration[];
  baselineKey: number[];
  /** An index into the scan's polarizations. */
  polarization: number[];
  /** An index into the scan's coordinates. */
  coordinate: number[];
  position: number[];
  /** What 16-bit samples are multiplied by. */
  scale: number[];
  /** Where its `cnt` is, or −1 if all its channels have `uniformCount`. */
  countPosition: number[];
  uniformCount: number[];
}

/** One pass over a dataset, which notes where each spectrum is and reads none. */
export class Scan {
  readonly spectra: Spectra = {
    integration: [],
    baselineKey: [],
    polarization: [],
    coordinate: [],
    position: [],
    scale: [],
    countPosition: [],
    uniformCount: [],
  };
  /** In the order that they first appear. */
  readonly polarizations: Polarization[] = [];
  /** u, v and w in nanoseconds. Where the file has no w, it is NaN. */
  readonly coordinates: number[] = [];
  windows: SpectralWindow[] = [];
  channelCount = 0;
  /** The furthest that any window later moves from where it starts, in Hz. */
  frequencyDrift = 0;
  private readonly stream: VariableStream;
  private readonly current: Variables;
  /** The record of the last spectrum. */
  private previous = -1;

  constructor(stream: VariableStream) {
    this.stream = stream;
    this.current = new Variables(stream, 'current');
    this.scan(this.correlations());
    if (this.previous < 0) {
      throw new InputError('expected visibilities, found no record that holds any.', {
        file: stream.items.folder,
      });
    }
  }

  private correlations(): Variable {
    const { variables } = this.stream;
    const corr = variables.get('corr');
    if (corr && 'rcj'.includes(corr.type)) return corr;
    const absence = variables.has('wcorr') ? 'only wide-band data' : 'none';
    const found = corr ? `type ${corr.type}` : absence;
    throw new Variables(this.stream, 'first').fault(
      'corr',
      `expected spectra of type r, c or j, found ${found}.`,
    );
  }

  private scan(corr: Variable): void {
    const { stream, spectra, current } = this;
    const watch = (...names: string[]): (() => boolean) => {
      const watched = names.flatMap((name) => stream.variables.get(name) ?? []);
      return () =>
        this.previous < 0 || watched.some(({ setInRecord }) => setInRecord > this.previous);
    };
    const [newIntegration, newWindows] = [
      watch(...INTEGRATION_VARIABLES),
      watch(...WINDOW_VARIABLES),
    ];
    const [newCoordinates, newBaseline] = [watch('coord'), watch('baseline')];
    const [pol, tscale, cnt] = ['pol', 'tscale', 'cnt'].map((name) => stream.variables.get(name));
    let integration: Integration | undefined;
    let pair = 0;
    while (stream.next()) {
      if (corr.setInRecord !== stream.record) continue;
      this.checkChannelCount(corr);
      if (newWindows()) this.noteWindows();
      if (newCoordinates()) this.noteCoordinates();
      if (newBaseline()) pair = this.readBaseline();
      if (!integration || newIntegration()) integration = this.readIntegration();
      if (corr.type === 'j' && this.previous < 0) current.number('tscale');
      spectra.integration.push(integration);
      spectra.baselineKey.push(pair);
      // MIRIAD takes data with no polarization as Stokes I.
      spectra.polarization.push(this.placeOfPolarization(pol?.leading[0] ?? 1));
      spectra.coordinate.push(this.coordinates.length / 3 - 1);
      spectra.position.push(corr.position);
      spectra.scale.push(tscale?.leading[0] ?? 1);
      this.noteCounts(cnt);
      this.previous = stream.record;
    }
  }

  /** A variable's first number, with no reading. pyuvdata writes NaN for what it does not know. */
  private leading(name: string): number | undefined {
    const variable = this.stream.variables.get(name);
    const isSet = variable && variable.type !== 'a' && (variable.first ?? variable.override);
    return isSet && Number.isFinite(variable.leading[0]) ? variable.leading[0] : undefined;
  }

  private checkChannelCount(corr: Variable): void {
    const count = channelCountOf(corr);
    if (this.previous < 0) this.channelCount = this.current.optionalNumber('nchan') ?? count;
    if (count === this.channelCount && count > 0 && Number.isInteger(count)) return;
    const advice =
      this.previous < 0 ? '"nchan" contradicts it.' : "Separate the set-ups with MIRIAD's uvsplit.";
    throw this.current.fault(
      'corr',
      `expected ${this.channelCount} channels, found ${count}. ${advice}`,
    );
  }

  private noteWindows(): void {
    const windows = readWindows(this.current, this.channelCount);
    if (this.previous < 0) this.windows = windows;
    windows.forEach(({ frequency, step, count }, index) => {
      const first = this.windows.at(index) ?? this.windows[0];
      const shift = Math.abs(frequency - first.frequency) + count * Math.abs(step - first.step);
      this.frequencyDrift = Math.max(this.frequencyDrift, shift);
      if (count === first.count && shift <= GREATEST_DOPPLER_SHIFT * Math.abs(first.frequency))
        return;
      throw this.current.fault(
        'sfreq',
        `expected one set of frequencies, with ${first.count} channels of ${first.step} Hz from ${first.frequency} Hz, found ${count} of ${step} Hz from ${frequency} Hz. Separate the set-ups with MIRIAD's uvsplit.`,
      );
    });
  }

  private noteCoordinates(): void {
    const coord = this.stream.variables.get('coord');
    const count = coord?.first && coord.type !== 'a' ? coord.length / ELEMENT_BYTES[coord.type] : 0;
    if (!coord || count < 2)
      throw this.current.fault('coord', `expected u and v, found ${count} values.`);
    this.coordinates.push(coord.leading[0], coord.leading[1], count > 2 ? coord.leading[2] : NaN);
  }

  private readBaseline(): number {
    const code = this.leading('baseline') ?? this.current.number('baseline');
    const [first, second] = decodeBaseline(Math.round(code));
    if (first >= 0 && second >= 0 && first <= GREATEST_ANTENNA_NUMBER)
      return baselineKey(first, second);
    throw this.current.fault(
      'baseline',
      `expected 256·a + b or 2048·a + b + 65536, with antennas from 1, found ${code}.`,
    );
  }

  private readIntegration(): Integration {
    const { current } = this;
    const startJd = this.leading('time') ?? current.number('time');
    const seconds = this.leading('inttime') ?? current.number('inttime');
    const centreJd = startJd + seconds / SECONDS_PER_DAY / 2;
    if (!isUsableJd(startJd)) {
      throw current.fault(
        'time',
        `expected a Julian date in the years 1900 to 2099, found ${startJd}.`,
      );
    }
    if (seconds < 0 || !isUsableJd(centreJd)) {
      throw current.fault('inttime', `expected an integration time in seconds, found ${seconds}.`);
    }
    const last = this.spectra.integration.at(-1);
    const isKept = (name: string): boolean =>
      !((this.stream.variables.get(name)?.setInRecord ?? -1) > this.previous);
    return {
      startJd,
      centreJd,
      seconds,
      source: last && isKept('source') ? last.source : (current.text('source') ?? 'unknown'),
      frame: last && isKept('phsframe') ? last.frame : current.text('phsframe'),
      ra: this.leading('ra'),
      dec: this.leading('dec'),
      epoch: this.leading('epoch'),
      lst: this.leading('lst'),
      apparentRa: this.leading('obsra'),
      apparentDec: this.leading('obsdec'),
      framePositionAngle: this.leading('obspa'),
    };
  }

  private placeOfPolarization(code: number): number {
    const polarization = polarizationFromAipsCode(code);
    if (!polarization)
      throw this.current.fault('pol', `expected a code from −8 to 4, other than 0, found ${code}.`);
    const place = this.polarizations.indexOf(polarization);
    return place >= 0 ? place : this.polarizations.push(polarization) - 1;
  }

  private noteCounts(cnt: Variable | undefined): void {
    const count =
      cnt?.first && cnt.override === undefined ? cnt.length / ELEMENT_BYTES[cnt.type] : 1;
    if (cnt && ('ac'.includes(cnt.type) || (count !== 1 && count !== this.channelCount))) {
      throw this.current.fault(
        'cnt',
        `expected a count for each of ${this.channelCount} channels, found ${count} of type ${cnt.type}.`,
      );
    }
    this.spectra.countPosition.push(cnt && count > 1 ? cnt.position : -1);
    this.spectra.uniformCount.push(cnt?.first ? cnt.leading[0] : 1);
  }
}
