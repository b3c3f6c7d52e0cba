import type {
  JonesTerm,
  StationQuantity,
} from '../../../../main/science/vlbi/instrument/description.ts';

const normal = (per: StationQuantity['per'], sd: number): StationQuantity => ({
  per,
  prior: { family: 'normal', arguments: [0, sd] },
});

const turning = (per: StationQuantity['per']): StationQuantity => ({
  per,
  prior: { family: 'uniformAngle', arguments: [] },
  reference: { sefdRank: 1 },
});

const gains = { logAmplitude: normal('scan', 0.1), phase: turning('scan') };
const leak = normal('track', 0.1);

export const INSTRUMENTS: { label: string; terms: JonesTerm[] }[] = [
  { label: 'Ideal', terms: [] },
  {
    label: 'Gain amplitudes',
    terms: [{ kind: 'gain', quantities: { logAmplitude: gains.logAmplitude } }],
  },
  { label: 'Complex gains', terms: [{ kind: 'gain', quantities: gains }] },
  {
    label: 'Gains and leakage',
    terms: [
      { kind: 'feedRotation', inverse: true },
      {
        kind: 'gain',
        quantities: { ...gains, logRatio: normal('track', 0.1), phaseDifference: turning('track') },
      },
      {
        kind: 'leakage',
        quantities: { real1: leak, imaginary1: leak, real2: leak, imaginary2: leak },
      },
      { kind: 'response' },
    ],
  },
];
