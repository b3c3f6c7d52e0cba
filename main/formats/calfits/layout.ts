import type { GainShape } from '../../science/gains/dataset.ts';
import type { GainMetadata } from '../../science/gains/metadata.ts';
import type { Hdu } from '../fits/file.ts';
import { product } from '../fits/numbers.ts';

/**
 * The images of a file. The primary's axes are array, Jones term, time, channel, window and antenna.
 * Early files lack the window axis, and early delays the channel axis.
 */
export interface Layout {
  solution: GainMetadata['solution'];
  shape: GainShape;
  /** Along its first axis: real, imaginary and flag, or the delay; then others, with quality last. */
  primary: Hdu;
  hasQuality: boolean;
  /** A delay's flags, which early files give for each channel. */
  flags?: Hdu;
  totalQuality?: Hdu;
}

export function readChoice<T extends string>(
  { header }: Hdu,
  name: string,
  choices: readonly T[],
): T {
  const text = header.text(name).trim().toLowerCase();
  const choice = choices.find((known) => known === text);
  if (choice) return choice;
  throw header.fault(`expected ${choices.join(' or ')}, found "${text}".`, `keyword ${name}`);
}

/** The same image with its middle axes, such as channel and window, taken as one. */
function withMergedAxes(hdu: Hdu, leading: number, trailing: number): Hdu {
  const { axes, kind, header } = hdu;
  if (kind !== 'image' || axes.length < leading + trailing || axes.includes(0)) {
    const found = axes.length > 0 ? axes.join(' × ') : 'none';
    throw header.fault(`expected an image of ${leading + trailing} or more axes, found ${found}.`);
  }
  const end = axes.length - trailing;
  return {
    ...hdu,
    axes: [...axes.slice(0, leading), product(axes.slice(leading, end)), ...axes.slice(end)],
  };
}

function requireAxes({ header }: Hdu, meaning: string, found: number[], expected: number[]): void {
  if (found.join() === expected.join()) return;
  throw header.fault(`expected ${expected.join(' × ')} (${meaning}), found ${found.join(' × ')}.`);
}

export function readLayout(stored: Hdu): Layout {
  const { header, file } = stored;
  const solution = readChoice(stored, 'CALTYPE', ['gain', 'delay']);
  const primary = withMergedAxes(stored, 3, 1);
  const [arrayCount, jonesCount, timeCount, channelCount, antennaCount] = primary.axes;
  if (channelCount !== (solution === 'gain' ? stored.axes[3] : 1)) {
    throw header.fault(
      'expected one spectral window, which is all that calfits holds, found more.',
    );
  }
  const needed = solution === 'gain' ? 3 : 1;
  if (arrayCount < needed) {
    throw header.fault(
      `expected 3 or more (real, imaginary, flag), found ${arrayCount}.`,
      'keyword NAXIS1',
    );
  }
  const flags = solution === 'delay' ? withMergedAxes(file.hdu('FLAGS'), 3, 1) : undefined;
  if (flags) {
    const found = [flags.axes[1], flags.axes[2], flags.axes[4]];
    requireAxes(flags, 'Jones terms × times × antennas', found, [
      jonesCount,
      timeCount,
      antennaCount,
    ]);
  }
  const total = file.find('TOTQLTY');
  const totalQuality = total && withMergedAxes(total, 2, 0);
  if (totalQuality) {
    requireAxes(totalQuality, 'Jones terms × times × channels', totalQuality.axes, [
      jonesCount,
      timeCount,
      channelCount,
    ]);
  }
  const hasQuality = header.get('HASQLTY') !== false && arrayCount > needed;
  const shape = { antennaCount, channelCount, timeCount, jonesCount };
  return { solution, shape, primary, hasQuality, flags, totalQuality };
}
