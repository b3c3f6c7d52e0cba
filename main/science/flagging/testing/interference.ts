import { driftScanMetadata, type NoiseOptions } from '../../../testing/visibilities.ts';
import { TURN } from '../../constants.ts';
import { seededRandom } from '../../numerics/random.ts';
import { allocateBlock, datasetFromBlock, shapeOf } from '../../visibilities/dataset.ts';

export const KINDS = ['intermittent', 'persistent', 'broadband', 'television'] as const;

export interface Scene extends NoiseOptions {
  /** Of the interference, in units of the noise on each of the real and imaginary parts. */
  amplitude: number;
  /** Whether its phase holds still on each baseline, or changes with every sample. */
  phase: 'steady' | 'random';
  /** The amplitude of a smooth, drifting sky. With one, a bandpass shapes everything. */
  sky?: number;
}

/** Which of `KINDS` occupies a pixel of a waterfall of at least 120 × 256, or −1. */
function kindAt(time: number, channel: number): number {
  if ([30, 77, 220].includes(channel) && (time * 7 + channel) % 23 < 2) return 0;
  if (channel === 52 || channel === 200) return 1;
  if (time === 17 || time === 95) return 2;
  // 7 MHz, for 20 integrations and for 3.
  const isOn = (time >= 45 && time < 65) || (time >= 105 && time < 108);
  return isOn && channel >= 110 && channel < 180 ? 3 : -1;
}

/** Noise with interference. `kinds` is [row][channel][polarization], and −2 in autocorrelations. */
export function interferenceScene(scene: Scene) {
  const options = {
    antennaNumbers: [0, 1, 2, 3, 4, 5],
    timeCount: 120,
    channelCount: 256,
    ...scene,
  };
  const metadata = driftScanMetadata({ polarizations: ['xx'], ...options });
  const block = allocateBlock(shapeOf(metadata), 'single');
  const kinds = new Int8Array(block.flags.length);
  const random = seededRandom(scene.seed ?? 1, 7);
  const baselineCount = block.rowCount / options.timeCount;
  const turns = Array.from({ length: baselineCount }, () =>
    [0, 1, 2, 3].map(() => random.uniform()),
  );
  for (let at = 0; at < kinds.length; at++) {
    const pixel = Math.floor(at / block.polarizationCount);
    const [row, channel] = [Math.floor(pixel / block.channelCount), pixel % block.channelCount];
    const [time, band] = [Math.floor(row / baselineCount), channel / block.channelCount];
    const [own, offset, delay, rate] = turns[row % baselineCount];
    const kind = kindAt(time, channel);
    const gain = scene.sky ? 0.3 + Math.sin(Math.PI * band) * (1 + 0.1 * Math.cos(20 * band)) : 1;
    const sky =
      (scene.sky ?? 0) * (1.2 - 0.4 * band) * (1 + 0.1 * Math.sin(time / 60 + TURN * offset));
    const skyPhase = TURN * (offset + 3 * delay * band + (rate * time) / 200);
    const size = kind < 0 ? 0 : scene.amplitude;
    const phase = TURN * (scene.phase === 'steady' ? own : random.uniform());
    const isAuto = metadata.rows.antenna1[row] === metadata.rows.antenna2[row];
    const real = isAuto ? 1000 + size : sky * Math.cos(skyPhase) + size * Math.cos(phase);
    block.data[2 * at] = gain * (real + random.normal());
    block.data[2 * at + 1] = isAuto
      ? 0
      : gain * (sky * Math.sin(skyPhase) + size * Math.sin(phase) + random.normal());
    kinds[at] = isAuto ? -2 : kind;
  }
  block.sampleCounts.fill(1);
  return { dataset: datasetFromBlock(metadata, block), block, kinds };
}

/** The shares flagged of each kind of interference, of all of it, and of the clean samples. */
export function scoreFlags(kinds: Int8Array, flags: Uint8Array) {
  const share = (takes: (kind: number) => boolean) => {
    let [taken, flagged] = [0, 0];
    kinds.forEach((kind, at) => {
      if (!takes(kind)) return;
      taken++;
      flagged += flags[at];
    });
    return flagged / taken;
  };
  return {
    byKind: KINDS.map((_, index) => share((kind) => kind === index)),
    found: share((kind) => kind >= 0),
    falseFlags: share((kind) => kind === -1),
  };
}
