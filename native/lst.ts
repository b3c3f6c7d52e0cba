import { addon } from './addon.ts';

interface Lst {
  /**
   * Rephases, clips and averages the rows of each cell. Complex values are given as bytes. The four
   * results are [cell][channel][polarization].
   *
   * @param cellEnds [cell]: where its rows end, and the next cell's begin
   * @param layouts [row]: its first sample and its number of polarizations, then for each
   *   polarization of the results its place in the row (or −1) and a factor for its imaginary part
   * @param delays [row]: τ in V′ = V exp(2πi ν τ)
   * @param tallies [row][2]: added to, with the samples that were usable and those that were kept
   */
  binCells(
    settings: {
      isDouble: boolean;
      polarizationCount: number;
      clipSigma: number;
      clipLeast: number;
    },
    frequencies: Float64Array,
    cellEnds: Int32Array,
    layouts: Int32Array,
    delays: Float64Array,
    data: Uint8Array,
    flags: Uint8Array,
    counts: Float32Array,
    means: Uint8Array,
    deviations: Uint8Array,
    binnedFlags: Uint8Array,
    binnedCounts: Float32Array,
    tallies: Uint32Array,
  ): void;
}

export const lst = (): Lst => addon() as Lst;
