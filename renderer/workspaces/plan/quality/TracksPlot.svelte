<script lang="ts">
  import type { Snippet } from 'svelte';
  import { spacing } from '../../../notation/quantities.ts';
  import type { Table } from '../../../plots/csv.ts';
  import type { Painter } from '../../../plots/painter.ts';
  import Plot from '../../../plots/Plot.svelte';
  import type { Pointer } from '../../../plots/plot.ts';
  import type { Axis, Scales } from '../../../plots/scales.ts';
  import type { Synthesis } from './figures.ts';

  interface Props {
    title: string;
    synthesis?: Synthesis;
    /** Wavelengths from the centre to the edge. By default, to the longest baseline. */
    reach?: number;
    busy: boolean;
    message?: string;
    actions?: Snippet;
  }

  const { synthesis, reach: given, ...plot }: Props = $props();

  const UNITS = ['λ', 'kλ', 'Mλ', 'Gλ'];

  const uv = $derived(synthesis?.uv ?? new Float32Array());
  const reach = $derived(1.05 * (given ?? synthesis?.performance.longestBaselineWavelengths ?? 1));

  function axis(label: string): Axis {
    const power = Math.max(0, Math.min(3, Math.floor(Math.log10(reach / 2) / 3)));
    return { label, unit: UNITS[power], unitSize: 1000 ** power, range: [-reach, reach] };
  }

  function draw(painter: Painter, { x, y, box }: Scales): void {
    const isCrowded = uv.length > 20_000;
    const radius = isCrowded ? 0.5 : Math.min(1, box.height / 250);
    for (const sign of [-1, 1]) {
      const pixels = uv.map((value, at) => (at % 2 ? y : x).toPixel(sign * value));
      painter.dots(pixels, radius, {
        fill: painter.palette.accent,
        opacity: isCrowded ? 0.45 : 0.8,
      });
    }
  }

  function readout({ x, y }: Pointer): string {
    const [u, v, length] = [x, y, Math.hypot(x, y)].map((value) => spacing.format(value, 4));
    return `u ${u} · v ${v} · length ${length}`;
  }

  function table(): Table {
    const { antennas = [], antennaNames = [] } = synthesis ?? {};
    return {
      columns: ['Antenna 1', 'Antenna 2', 'u (λ)', 'v (λ)'],
      rows: Array.from({ length: uv.length / 2 }, (_, at) => [
        antennaNames[antennas[2 * at]],
        antennaNames[antennas[2 * at + 1]],
        ...uv.subarray(2 * at, 2 * at + 2),
      ]),
    };
  }
</script>

<Plot {...plot} x={axis('u')} y={axis('v')} equalAspect grid {draw} {readout} {table} />
