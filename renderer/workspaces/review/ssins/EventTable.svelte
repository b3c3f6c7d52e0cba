<!-- @component The match filter's strongest events. Choosing one moves the cursor to it. -->
<script lang="ts">
  import type { PlacedEvent } from '../../../../main/workbench/views/noise-spectrum.view.ts';
  import Panel from '../../../controls/Panel.svelte';
  import { frequency, span } from '../../../notation/quantities.ts';
  import { formatUtc } from '../../../notation/times.ts';
  import { selection } from '../../../state/selection.svelte.ts';

  interface Props {
    events: PlacedEvent[];
    /** Of all the events, by shape. */
    counts: Record<string, number>;
    busy: boolean;
    message?: string;
  }

  const { events, counts, busy, message }: Props = $props();

  const detail = $derived.by(() => {
    const shapes = Object.entries(counts).map(([shape, count]) => `${count} ${shape}`);
    const total = Object.values(counts).reduce((sum, count) => sum + count, 0);
    return (
      shapes.join(', ') +
      (total > events.length ? `; the strongest ${events.length} are listed` : '')
    );
  });

  const middleOf = ({ frequency: [first, last] }: PlacedEvent): number => (first + last) / 2;
  const isChosen = (event: PlacedEvent): boolean =>
    selection.value.timeJd === event.timeJd && selection.value.frequency === middleOf(event);
</script>

<Panel
  title="Matches"
  {detail}
  {busy}
  message={message ?? (events.length > 0 ? undefined : 'Nothing passes the thresholds.')}
>
  {#if !message && events.length > 0}
    <table>
      <thead>
        <tr>
          <th style:width="21%">Shape</th>
          <th style:width="21%">UTC</th>
          <th>Frequency</th>
          <th class="number" style:width="17%">σ</th>
        </tr>
      </thead>
      <tbody>
        {#each events as event, place (place)}
          <tr class={{ chosen: isChosen(event) }}>
            <td>
              <button
                class="truncated"
                onclick={() => selection.set({ timeJd: event.timeJd, frequency: middleOf(event) })}
              >
                {event.shape}
              </button>
            </td>
            <td>{formatUtc(event.timeJd).slice(11)}</td>
            <td>{span(event.frequency, (hertz) => frequency.format(hertz, 5))}</td>
            <td class="number">{event.sigma.toFixed(1)}</td>
          </tr>
        {/each}
      </tbody>
    </table>
  {/if}
</Panel>
