import { extent, type Indices } from '../../science/numerics/indices.ts';
import type { BlockRequest, VisibilityBlock } from '../../science/visibilities/dataset.ts';
import { FileWindow } from '../files/window.ts';
import { MaskReader } from './mask.ts';
import type { Scan } from './scan.ts';
import type { VariableStream } from './stream.ts';
import { ELEMENT_BYTES, type MiriadType, numberAt, numberBytes } from './types.ts';

/** Spectra this close together are fetched by one read, of at most the second size. */
const LONGEST_GAP_BYTES = 16_384;
const LONGEST_READ_BYTES = 2 ** 19;

/** Reads any selection of the spectra that a scan found. */
export class SampleReader {
  readonly mask: MaskReader;
  private readonly file: FileWindow;
  /** For counts that were last set before the spectra in hand. */
  private readonly earlier: FileWindow;
  private readonly type: MiriadType;
  private readonly countType: MiriadType;
  private readonly channelCount: number;
  private readonly polarizationCount: number;
  private readonly spectrumOf: Int32Array;
  private readonly position: Float64Array;
  private readonly scale: Float32Array;
  private readonly countPosition: Float64Array;
  private readonly uniformCount: Float32Array;

  constructor({ items, variables }: VariableStream, scan: Scan, spectrumOf: Int32Array) {
    this.type = variables.get('corr')?.type ?? 'r';
    this.countType = variables.get('cnt')?.type ?? 'd';
    this.channelCount = scan.channelCount;
    this.polarizationCount = scan.polarizations.length;
    this.spectrumOf = spectrumOf;
    this.position = new Float64Array(scan.spectra.position);
    this.scale = new Float32Array(scan.spectra.scale);
    this.countPosition = new Float64Array(scan.spectra.countPosition);
    this.uniformCount = new Float32Array(scan.spectra.uniformCount);
    this.file = new FileWindow(items.requiredFile('visdata'));
    this.earlier = new FileWindow(this.file.path);
    this.mask = new MaskReader(items, 'flags');
  }

  read(request: Required<BlockRequest>, block: VisibilityBlock): void {
    if (block.flags.length === 0) return;
    const { channels } = request;
    const [lowest, highest] = extent(channels);
    const offsets = channels.map((channel) => channel - lowest);
    const flags = new Uint8Array(highest - lowest + 1);
    const channelBytes = 2 * numberBytes(this.type);
    const length = flags.length * channelBytes;
    const { spectra, targets } = this.plan(request, block);
    const startOf = (place: number): number =>
      this.position[spectra[place]] + lowest * channelBytes;
    for (let place = 0; place < spectra.length; place++) {
      const start = startOf(place);
      if (!this.file.holds(start, length)) {
        let end = start + length;
        for (
          let next = place + 1;
          next < spectra.length && end - start < LONGEST_READ_BYTES;
          next++
        ) {
          if (startOf(next) - end > LONGEST_GAP_BYTES) break;
          end = startOf(next) + length;
        }
        this.file.move(start, end - start);
      }
      const spectrum = spectra[place];
      this.copyData(
        this.file.move(start, length),
        this.scale[spectrum],
        offsets,
        block,
        targets[place],
      );
      this.mask.read(spectrum * this.channelCount + lowest, flags);
      copyFlags(flags, offsets, block, targets[place]);
      this.copyCounts(spectrum, lowest, flags.length, offsets, block, targets[place]);
    }
  }

  close(): void {
    this.file.close();
    this.earlier.close();
    this.mask.close();
  }

  /** The spectra wanted, in the order stored, and the first sample of each in the block. */
  private plan(
    { rows, polarizations }: Required<BlockRequest>,
    block: VisibilityBlock,
  ): { spectra: Indices; targets: Indices } {
    const width = polarizations.length;
    const cellCount = rows.length * width;
    const targetOf = (cell: number): number =>
      Math.floor(cell / width) * width * block.channelCount + (cell % width);
    const keys = new Float64Array(cellCount);
    let count = 0;
    for (let cell = 0; cell < cellCount; cell++) {
      const row = rows[Math.floor(cell / width)];
      const spectrum = this.spectrumOf[row * this.polarizationCount + polarizations[cell % width]];
      if (spectrum >= 0) keys[count++] = spectrum * cellCount + cell;
      else markAbsent(block, targetOf(cell));
    }
    const spectra = new Int32Array(count);
    const targets = new Int32Array(count);
    keys
      .subarray(0, count)
      .sort()
      .forEach((key, place) => {
        spectra[place] = Math.floor(key / cellCount);
        targets[place] = targetOf(key - spectra[place] * cellCount);
      });
    return { spectra, targets };
  }

  private copyData(
    at: number,
    scale: number,
    offsets: Indices,
    block: VisibilityBlock,
    target: number,
  ): void {
    const { view } = this.file;
    const { data } = block;
    const step = 2 * block.polarizationCount;
    if (this.type === 'j') {
      for (let index = 0, to = 2 * target; index < offsets.length; index++, to += step) {
        data[to] = scale * view.getInt16(at + 4 * offsets[index]);
        data[to + 1] = scale * view.getInt16(at + 4 * offsets[index] + 2);
      }
      return;
    }
    for (let index = 0, to = 2 * target; index < offsets.length; index++, to += step) {
      data[to] = view.getFloat32(at + 8 * offsets[index]);
      data[to + 1] = view.getFloat32(at + 8 * offsets[index] + 4);
    }
  }

  private copyCounts(
    spectrum: number,
    lowest: number,
    span: number,
    offsets: Indices,
    block: VisibilityBlock,
    target: number,
  ): void {
    const { sampleCounts, polarizationCount: step } = block;
    if (this.countPosition[spectrum] < 0) {
      const count = this.uniformCount[spectrum];
      for (let index = 0; index < offsets.length; index++)
        sampleCounts[target + index * step] = count;
      return;
    }
    const type = this.countType;
    const size = ELEMENT_BYTES[type];
    const start = this.countPosition[spectrum] + lowest * size;
    const source = this.file.holds(start, span * size) ? this.file : this.earlier;
    const at = source.move(start, span * size);
    const { view } = source;
    if (type === 'd') {
      for (let index = 0, to = target; index < offsets.length; index++, to += step) {
        sampleCounts[to] = view.getFloat64(at + 8 * offsets[index]);
      }
      return;
    }
    offsets.forEach((offset, index) => {
      sampleCounts[target + index * step] = numberAt(view, at + size * offset, type);
    });
  }
}

function copyFlags(
  stored: Uint8Array,
  offsets: Indices,
  block: VisibilityBlock,
  target: number,
): void {
  const { flags, polarizationCount: step } = block;
  for (let index = 0, to = target; index < offsets.length; index++, to += step) {
    flags[to] = stored[offsets[index]];
  }
}

/** As in pyuvdata, a polarization that a row lacks is zero and flagged, with a count of one. */
function markAbsent(block: VisibilityBlock, target: number): void {
  for (let channel = 0; channel < block.channelCount; channel++) {
    block.flags[target + channel * block.polarizationCount] = 1;
    block.sampleCounts[target + channel * block.polarizationCount] = 1;
  }
}
