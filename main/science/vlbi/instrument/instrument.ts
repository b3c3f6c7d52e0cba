import { ignoreWarnings, type Warn } from '../../errors.ts';
import { ModelFault } from '../faults.ts';
import { isPresent, type VlbiObservation } from '../observation.ts';
import type { Instrument, JonesTerm } from './description.ts';
import { addAdjointTimes, addProduct, addTimesAdjoint } from './matrices.ts';
import { type InstrumentParameter, type Setting, warnOfAbsentStations } from './quantities.ts';
import { amplitudeShift, type GainShift, type Link, phaseShift } from './self-calibration.ts';
import { epochsOf, sefdScores } from './stations.ts';
import { compileTerm, layOutTerm } from './terms.ts';

/** Turns the sky's visibilities into those observed. Neither method allocates. */
export interface Corruption {
  apply(theta: Float64Array, ideal: Float64Array, observed: Float64Array): void;
  /** After `apply`: sets `idealGradient`, and adds to `thetaGradient`. */
  pullBack(
    ideal: Float64Array,
    gradient: Float64Array,
    idealGradient: Float64Array,
    thetaGradient: Float64Array,
  ): void;
  /** Of the gains that can be counted from their self-calibrated values. */
  shifts?(): GainShift[];
}

export interface CompiledInstrument extends Corruption {
  parameters: InstrumentParameter[];
}

export interface InstrumentOptions {
  /** Whether visibilities are coherency matrices, the ideal ones in the circular basis. */
  isPolarized: boolean;
  /** Where in θ the instrument's parameters begin. */
  offset: number;
  scanGapSeconds?: number;
  /** The observation before any noise floor, by which stations are ranked. */
  thermal?: VlbiObservation;
  warn?: Warn;
}

/** Where several terms give a quantity, the one with the most values is shifted. */
function shiftsOf(
  { observation, priors }: Setting,
  ends: Int32Array,
  amplitudes: Int32Array[],
  phases: Int32Array[],
): GainShift[] {
  function linksOf(terms: Int32Array[]): Link[] {
    if (terms.length === 0) return [];
    const [places] = terms.toSorted((a, b) => new Set(b).size - new Set(a).size);
    return observation.measurements.flatMap((measurement, row): Link[] => {
      const isUsable = measurement.triangle === undefined && isPresent(measurement.intensity);
      const slots: Link['slots'] = [places[ends[2 * row]], places[ends[2 * row + 1]]];
      return isUsable ? [{ row, measurement, slots }] : [];
    });
  }
  const priorAt = priors.get.bind(priors);
  return [
    amplitudeShift(linksOf(amplitudes), priorAt),
    phaseShift(linksOf(phases), priorAt),
  ].filter((shift) => shift !== undefined);
}

/** V₁₂ becomes g₁ g₂* V₁₂. */
function scalarCorruption(setting: Setting, terms: JonesTerm[], ends: Int32Array): Corruption {
  const laidOut = terms.map((term, index) => {
    const path = ['instrument', 'terms', index];
    if (
      term.kind !== 'gain' ||
      'logRatio' in term.quantities ||
      'phaseDifference' in term.quantities
    ) {
      const cause =
        'this term tells the two feeds apart, so it needs the data product "coherencies".';
      throw new ModelFault(path, cause);
    }
    return layOutTerm(setting, term, path);
  });
  const [amplitudes, phases] = [0, 1].map((at) => laidOut.flatMap((places) => places[at] ?? []));
  const count = setting.epochs.length;
  const [real, imaginary, stretches, turns] = [0, 1, 2, 3].map(() => new Float64Array(count));
  const factors = new Float64Array(ends.length);
  return {
    shifts: () => shiftsOf(setting, ends, amplitudes, phases),
    apply(theta, ideal, observed) {
      for (let epoch = 0; epoch < count; epoch++) {
        let logarithm = 0;
        let phase = 0;
        for (const places of amplitudes) logarithm += theta[places[epoch]];
        for (const places of phases) phase += theta[places[epoch]];
        const amplitude = Math.exp(logarithm);
        real[epoch] = amplitude * Math.cos(phase);
        imaginary[epoch] = amplitude * Math.sin(phase);
      }
      for (let at = 0; at < ends.length; at += 2) {
        const first = ends[at];
        const second = ends[at + 1];
        factors[at] = real[first] * real[second] + imaginary[first] * imaginary[second];
        factors[at + 1] = imaginary[first] * real[second] - real[first] * imaginary[second];
        observed[at] = factors[at] * ideal[at] - factors[at + 1] * ideal[at + 1];
        observed[at + 1] = factors[at] * ideal[at + 1] + factors[at + 1] * ideal[at];
      }
    },
    pullBack(ideal, gradient, idealGradient, thetaGradient) {
      stretches.fill(0);
      turns.fill(0);
      for (let at = 0; at < ends.length; at += 2) {
        const x = (idealGradient[at] =
          factors[at] * gradient[at] + factors[at + 1] * gradient[at + 1]);
        const y = (idealGradient[at + 1] =
          factors[at] * gradient[at + 1] - factors[at + 1] * gradient[at]);
        const stretch = x * ideal[at] + y * ideal[at + 1];
        const turn = y * ideal[at] - x * ideal[at + 1];
        stretches[ends[at]] += stretch;
        stretches[ends[at + 1]] += stretch;
        turns[ends[at]] += turn;
        turns[ends[at + 1]] -= turn;
      }
      for (let epoch = 0; epoch < count; epoch++) {
        for (const places of amplitudes) thetaGradient[places[epoch]] += stretches[epoch];
        for (const places of phases) thetaGradient[places[epoch]] += turns[epoch];
      }
    },
  };
}

const hasResponse = (term: JonesTerm): boolean =>
  term.kind === 'response' || ('terms' in term && term.terms.some(hasResponse));

/** B₁₂ becomes J₁ B₁₂ J₂ᴴ. Without a response among the terms, one that does not turn comes last. */
function matrixCorruption(setting: Setting, given: JonesTerm[], ends: Int32Array): Corruption {
  const terms: JonesTerm[] = given.some(hasResponse)
    ? given
    : [...given, { kind: 'response', rotation: false }];
  const field = compileTerm(setting, { kind: 'product', terms }, ['instrument']);
  const jones = field.matrices;
  const jonesGradient = new Float64Array(jones.length);
  const [halves, halfGradient] = [0, 1].map(() => new Float64Array(4 * ends.length));
  return {
    apply(theta, ideal, observed) {
      field.update(theta);
      halves.fill(0);
      observed.fill(0);
      for (let end = 0, at = 0; end < ends.length; end += 2, at += 8) {
        addProduct(jones, 8 * ends[end], ideal, at, halves, at);
        addTimesAdjoint(halves, at, jones, 8 * ends[end + 1], observed, at);
      }
    },
    pullBack(ideal, gradient, idealGradient, thetaGradient) {
      halfGradient.fill(0);
      idealGradient.fill(0);
      jonesGradient.fill(0);
      for (let end = 0, at = 0; end < ends.length; end += 2, at += 8) {
        const first = 8 * ends[end];
        const second = 8 * ends[end + 1];
        addProduct(gradient, at, jones, second, halfGradient, at);
        addAdjointTimes(gradient, at, halves, at, jonesGradient, second);
        addTimesAdjoint(halfGradient, at, ideal, at, jonesGradient, first);
        addAdjointTimes(jones, first, halfGradient, at, idealGradient, at);
      }
      field.pullBack(jonesGradient, thetaGradient);
    },
  };
}

/** The observation with the instrument's facts about its stations. */
export function withStationFacts(
  observation: VlbiObservation,
  stations: Instrument['stations'] = {},
  warn = ignoreWarnings,
): VlbiObservation {
  const facts = new Map(Object.entries(stations));
  warnOfAbsentStations(observation, [...facts.keys()], warn);
  const amended = observation.stations.map((station) => ({
    ...station,
    ...facts.get(station.name),
  }));
  return { ...observation, stations: amended };
}

export function compileInstrument(
  terms: JonesTerm[],
  observation: VlbiObservation,
  options: InstrumentOptions,
): CompiledInstrument {
  const {
    isPolarized,
    offset,
    scanGapSeconds,
    thermal = observation,
    warn = ignoreWarnings,
  } = options;
  const { epochs, ends } = epochsOf(observation);
  const setting: Setting = {
    ...{ observation, epochs, scanGapSeconds, offset, warn },
    sefdScores: sefdScores(thermal),
    parameters: [],
    priors: new Map(),
  };
  const corruption = (isPolarized ? matrixCorruption : scalarCorruption)(setting, terms, ends);
  return { ...corruption, parameters: setting.parameters };
}
