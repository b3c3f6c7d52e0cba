<!-- @component A dataset's flag layers, with what each removes. -->
<script lang="ts">
  import Trash from '@lucide/svelte/icons/trash-2';
  import type { FlagCounts, FlagLayer } from '../../../../main/science/flagging/layers.ts';
  import type { ProjectFile } from '../../../../main/workbench/api/types.ts';
  import type countsView from '../../../../main/workbench/views/flag-counts.view.ts';
  import Button from '../../../controls/Button.svelte';
  import Panel from '../../../controls/Panel.svelte';
  import { counted } from '../../../notation/numbers.ts';
  import {
    editLayers,
    isEnabled,
    layersOf,
    removeLayer,
  } from '../../../state/flag-layers.svelte.ts';
  import { SweepResult } from '../sweep-result.svelte.ts';
  import { percent } from './shares.ts';

  interface Props {
    dataset: ProjectFile;
    /** The layer that is tinted on the waterfall. */
    chosen?: FlagLayer;
  }

  let { dataset, chosen = $bindable() }: Props = $props();

  const layers = $derived(layersOf(dataset));

  function addCounts(piece: FlagCounts, earlier: FlagCounts): void {
    for (const name of ['samples', 'flaggedBefore', 'flaggedAfter'] as const)
      piece[name] += earlier[name];
    piece.layers.forEach((count, place) => {
      count.total += earlier.layers[place].total;
      count.alone += earlier.layers[place].alone;
    });
  }

  // Without their reasons, so that renaming one does not read the night again.
  const counts = new SweepResult<typeof countsView>(
    'flag-counts',
    () => ({
      paths: dataset.paths,
      layers: layers.map((layer) => ({ ...layer, reason: '' })),
    }),
    addCounts,
  );
  const totals = $derived(counts.isBusy || counts.error ? undefined : counts.value?.total);
  const detail = $derived(
    totals
      ? `${percent(totals.flaggedAfter / totals.samples)} flagged, ${percent(totals.flaggedBefore / totals.samples)} in the files`
      : (counts.error ?? counts.remark),
  );

  function change(name: string, layer: FlagLayer, changes: Partial<FlagLayer>): void {
    const changed = { ...layer, ...changes };
    editLayers(dataset, `${name} “${layer.reason}”`, layers.with(layers.indexOf(layer), changed));
    if (chosen === layer) chosen = changed;
  }

  function rename(layer: FlagLayer, input: HTMLInputElement): void {
    const reason = input.value.trim() || layer.reason;
    input.value = reason;
    if (reason !== layer.reason) change('rename', layer, { reason });
  }
</script>

<Panel
  title="Layers"
  {detail}
  busy={counts.isBusy}
  message={layers.length > 0
    ? undefined
    : 'Drag a box on the waterfall, or click an antenna.\nYour files are never changed.'}
>
  {#snippet actions()}
    {#if chosen}<Button
        label="Clear the highlight"
        look="link"
        onclick={() => (chosen = undefined)}
      />{/if}
  {/snippet}
  {#if layers.length > 0}
    <table>
      <thead>
        <tr>
          <th style:width="30px">On</th>
          <th>Reason</th>
          <th class="number" style:width="64px" title="The samples that it covers">Covers</th>
          <th class="number" style:width="64px" title="Those that nothing else flags">Alone</th>
          <th style:width="38px"><span class="visually-hidden">Delete</span></th>
        </tr>
      </thead>
      <tbody>
        {#each layers as layer, place (place)}
          {@const fault = totals?.faults[place]}
          {@const count = totals?.layers[place]}
          <tr class={{ chosen: layer === chosen, muted: !isEnabled(layer) }}>
            <td>
              <input
                type="checkbox"
                aria-label="Apply {layer.reason}"
                checked={isEnabled(layer)}
                onchange={({ currentTarget: { checked } }) =>
                  change(checked ? 'switch on' : 'switch off', layer, { enabled: checked })}
              />
            </td>
            <td>
              <input
                type="text"
                aria-label="Reason of layer {place + 1}"
                title={layer.reason}
                value={layer.reason}
                onfocus={() => (chosen = layer)}
                onchange={({ currentTarget }) => rename(layer, currentTarget)}
              />
              {#if fault}<p role="alert">{fault}</p>{/if}
            </td>
            {#each [count?.total, count?.alone] as samples, column (column)}
              {#if totals && samples !== undefined && !fault}
                <td class="number" title={counted(samples, 'sample')}>
                  {percent(samples / totals.samples)}
                </td>
              {:else}
                <td></td>
              {/if}
            {/each}
            <td>
              <Button
                label="Delete {layer.reason}"
                icon={Trash}
                look="icon"
                onclick={() => removeLayer(dataset, layer)}
              />
            </td>
          </tr>
        {/each}
      </tbody>
    </table>
  {/if}
</Panel>

<style>
  th,
  td {
    padding: 0 4px;
  }

  tr > :first-child {
    padding: 0 0 0 10px;
    text-overflow: clip;
  }

  input[type='checkbox'] {
    margin: 0;
    vertical-align: middle;
  }

  input[type='text'] {
    width: 100%;
    height: 24px;
    margin-left: -4px;
    padding: 0 3px;
    font-size: inherit;

    &:not(:focus, :hover) {
      border-color: transparent;
      background: none;
    }
  }

  p {
    color: var(--danger);
    white-space: normal;
    overflow-wrap: anywhere;
  }
</style>
