<!-- @component A catalogue of any length. Only the rows in view exist. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { CatalogueRow, SortColumn } from '../../../main/workbench/views/catalogue.view.ts';
  import Panel from '../../controls/Panel.svelte';
  import {
    declination,
    formatAngularSize,
    formatDegrees,
    formatHours,
  } from '../../notation/angles.ts';
  import { counted, significant } from '../../notation/numbers.ts';

  import { chosenSource, currentEdits } from '../../state/set-up.svelte.ts';
  import { type Catalogue, listing } from './catalogue.svelte.ts';

  interface Props {
    catalogue: Catalogue;
    hasBeam: boolean;
    isEditable: boolean;
    fault?: string;
  }

  const { catalogue, hasBeam, isEditable, fault }: Props = $props();

  const ROW_HEIGHT = 28;
  /** Browsers cannot scroll much farther, so beyond this a pixel passes several rows. */
  const LONGEST_SCROLL = 8e6;
  const COLUMNS: {
    key: SortColumn;
    title: string;
    width: number;
    text: (row: CatalogueRow) => string;
  }[] = [
    { key: 'ra', title: 'RA', width: 86, text: ({ ra }) => formatHours(ra, 0) },
    { key: 'dec', title: 'Dec', width: 86, text: ({ dec }) => declination.format(dec) },
    {
      key: 'major',
      title: 'Size',
      width: 56,
      text: ({ major }) => (major > 0 ? formatAngularSize(major) : ''),
    },
    {
      key: 'elevation',
      title: 'Elev.',
      width: 58,
      text: ({ elevation }) => formatDegrees(elevation),
    },
    { key: 'flux', title: 'Flux (Jy)', width: 72, text: ({ flux }) => significant(flux, 3) },
    {
      key: 'apparentFlux',
      title: 'Apparent',
      width: 78,
      text: ({ apparentFlux }) => significant(apparentFlux, 3),
    },
  ];

  let scroller = $state<HTMLElement>();
  let height = $state(0);

  const page = $derived(catalogue.result.value);
  const count = $derived(page?.matchCount ?? 0);
  const columns = $derived(COLUMNS.filter(({ key }) => hasBeam || key !== 'apparentFlux'));
  const roomFor = $derived(Math.max(1, Math.floor(height / ROW_HEIGHT) - 1));
  const lastFirst = $derived(Math.max(0, count - roomFor));
  const scrollLength = $derived(Math.min(LONGEST_SCROLL, lastFirst * ROW_HEIGHT));
  const first = $derived(Math.min(catalogue.first, lastFirst));
  /** Until its page comes, a fast scroll shows the nearest rows that there are. */
  const shown = $derived.by(() => {
    if (!page) return [];
    const from = Math.max(0, Math.min(first - page.start, page.rows.length - roomFor));
    return page.rows.slice(from, from + roomFor + 1);
  });
  const detail = $derived(
    page &&
      (count < page.total ? `${count.toLocaleString('en-GB')} of ` : '') +
        counted(page.total, 'row'),
  );

  function scrollTo(place: number): void {
    scroller?.scrollTo({ top: (scrollLength * place) / (lastFirst || 1) });
  }

  function relist(change: Partial<typeof listing.value>): void {
    listing.set(change);
    scrollTo(0);
  }

  function sortBy(key: SortColumn): void {
    const { sortBy: before, isDescending } = listing.value;
    relist({
      sortBy: key,
      isDescending: key === before ? !isDescending : !['name', 'ra', 'dec'].includes(key),
    });
  }

  const chosenRow = $derived(page?.chosen?.row);
  $effect(() => {
    const place = chosenRow === undefined ? -1 : untrack(() => page?.chosen?.place ?? -1);
    untrack(() => {
      if (place >= 0 && (place < first || place >= first + roomFor))
        scrollTo(place - (roomFor >> 1));
    });
  });
</script>

{#snippet heading(key: SortColumn, title: string, width?: number)}
  {@const order = listing.value.isDescending ? 'descending' : 'ascending'}
  {@const isSorted = listing.value.sortBy === key}
  <th
    class={{ number: width }}
    style:width={width && `${width}px`}
    aria-sort={isSorted ? order : undefined}
  >
    <button onclick={() => sortBy(key)}>
      {title}{#if isSorted}<span aria-hidden="true">{order === 'descending' ? '↓' : '↑'}</span>{/if}
    </button>
  </th>
{/snippet}

<Panel
  title="Catalogue"
  {detail}
  busy={catalogue.result.isBusy}
  message={fault ??
    catalogue.result.error ??
    (page && count === 0 ? 'No source matches.' : undefined)}
>
  {#snippet actions()}
    <input
      type="text"
      aria-label="Search by name"
      placeholder="Search by name"
      spellcheck="false"
      value={listing.value.search}
      oninput={({ currentTarget }) => relist({ search: currentTarget.value })}
    />
  {/snippet}
  <div
    class="scroller"
    bind:this={scroller}
    bind:clientHeight={height}
    onscroll={({ currentTarget }) =>
      (catalogue.first = Math.round((lastFirst * currentTarget.scrollTop) / (scrollLength || 1)))}
  >
    <div class="window" style:height="{height}px">
      <table aria-rowcount={count + 1}>
        <thead>
          <tr>
            {@render heading('name', 'Name')}
            {#each columns as { key, title, width } (key)}{@render heading(
                key,
                title,
                width,
              )}{/each}
          </tr>
        </thead>
        <tbody>
          {#each shown as entry (entry.row)}
            {@const isEdited = isEditable && entry.row in currentEdits()}
            <tr class={{ chosen: entry.row === chosenSource.row, edited: isEdited }}>
              <td>
                <button
                  class="truncated"
                  title={entry.name + (isEdited ? ' (edited)' : '')}
                  onclick={() => (chosenSource.row = entry.row)}
                >
                  {entry.name}
                </button>
              </td>
              {#each columns as { key, text } (key)}<td class="number">{text(entry)}</td>{/each}
            </tr>
          {/each}
        </tbody>
      </table>
    </div>
    <div style:height="{scrollLength}px"></div>
  </div>
</Panel>

<style>
  input[type='text'] {
    width: 170px;
    height: 24px;
  }

  .scroller {
    position: absolute;
    inset: 0;
    overflow: hidden auto;
    overflow-anchor: none;
    scrollbar-width: thin;
  }

  .window {
    position: sticky;
    top: 0;
    overflow: clip;
  }

  table .number {
    padding: 0 8px 0 0;
  }

  th[aria-sort] {
    color: var(--accent);
  }

  .edited td:first-child {
    box-shadow: inset 3px 0 var(--selected);
  }
</style>
