<!-- @component Chooses paths on the machine that runs the workbench, which a browser cannot see. -->
<script lang="ts">
  import CornerLeftUp from '@lucide/svelte/icons/corner-left-up';
  import File from '@lucide/svelte/icons/file';
  import Folder from '@lucide/svelte/icons/folder';
  import SatelliteDish from '@lucide/svelte/icons/satellite-dish';
  import { onMount } from 'svelte';
  import { SvelteSet } from 'svelte/reactivity';
  import type { FolderListing } from '../../main/workbench/api/types.ts';
  import Button from '../controls/Button.svelte';
  import Callout from '../controls/Callout.svelte';
  import Dialog from '../controls/Dialog.svelte';
  import { bytes } from '../notation/quantities.ts';
  import { call } from '../state/api.ts';
  import { messageOf } from '../state/notices.svelte.ts';
  import type { Choice } from './choosing.svelte.ts';

  type Entry = FolderListing['entries'][number];

  const { title, kind, suggestion, answer }: Choice & { answer: (paths: string[]) => void } =
    $props();

  const ICONS = { file: File, folder: Folder, project: SatelliteDish };
  const LAST_FOLDER = 'last-folder';

  let listing = $state.raw<FolderListing>();
  let typed = $state('');
  let fault = $state<string>();
  let name = $derived(suggestion ?? '');
  const ticked = new SvelteSet<string>();

  const entries = $derived(
    listing?.entries.filter((entry) => kind === 'files' || entry.kind !== 'file') ?? [],
  );
  const chosen = $derived.by(() => {
    if (kind === 'files' || !listing) return [...ticked];
    if (kind === 'folder') return [listing.path];
    return name.trim() ? [`${listing.path}/${name.trim()}`] : [];
  });

  async function browse(path: string): Promise<void> {
    const before = typed;
    try {
      listing = await call('GET /api/folders', { query: { path } });
      if (typed === before) typed = listing.path;
      fault = undefined;
      sessionStorage.setItem(LAST_FOLDER, listing.path);
    } catch (error) {
      fault = messageOf(error);
    }
  }

  /** A typed path may name a file, which is then the choice. */
  async function follow(): Promise<void> {
    const path = typed.trim();
    const parent = path.replace(/[^\\/]*$/, '');
    const siblings = await call('GET /api/folders', { query: { path: parent } }).catch(() => null);
    const entry = siblings?.entries.find((other) => parent + other.name === path);
    if (kind === 'files' && entry?.kind === 'file') answer([entry.path]);
    else await browse(path);
  }

  function toggle(path: string): void {
    if (!ticked.delete(path)) ticked.add(path);
  }

  function enter(entry: Entry): void {
    if (entry.kind === 'file') toggle(entry.path);
    else if (entry.kind === 'project' && kind === 'folder') answer([entry.path]);
    else void browse(entry.path);
  }

  onMount(() => browse(sessionStorage.getItem(LAST_FOLDER) ?? ''));
</script>

<Dialog {title} onclose={() => answer([])}>
  <div class="cluster">
    <input
      type="text"
      aria-label="Path"
      spellcheck="false"
      bind:value={typed}
      onkeydown={({ key }) => key === 'Enter' && follow()}
    />
    <Button
      label="Up"
      icon={CornerLeftUp}
      disabled={!listing?.parent}
      onclick={() => browse(listing?.parent ?? '')}
    />
  </div>
  {#if fault}<Callout tone="danger" text={fault} />{/if}
  <ul aria-busy={!listing && !fault}>
    {#each entries as entry (entry.path)}
      {@const Icon = ICONS[entry.kind]}
      <li>
        {#if kind === 'files'}
          <input
            type="checkbox"
            aria-label="Choose {entry.name}"
            checked={ticked.has(entry.path)}
            onchange={() => toggle(entry.path)}
          />
        {/if}
        <button
          class="choice"
          onclick={() => enter(entry)}
          ondblclick={() => entry.kind === 'file' && answer([entry.path])}
        >
          <Icon size={15} aria-hidden="true" />
          <span class="truncated">{entry.name}</span>
          {#if entry.kind === 'file'}
            <small class="muted">{bytes.format(entry.sizeBytes, 3)}</small>
          {/if}
        </button>
      </li>
    {:else}
      <li class="muted">{listing ? 'Nothing to choose here.' : ''}</li>
    {/each}
    {#if listing?.isCut}<li class="muted">There is more here. Type a path to reach it.</li>{/if}
  </ul>
  <div class="cluster">
    {#if kind === 'save'}
      <input type="text" aria-label="Name" bind:value={name} />
    {:else}
      <span class="muted">
        {kind === 'files'
          ? `${ticked.size} chosen. A folder, or files that join, open as one dataset.`
          : ''}
      </span>
    {/if}
    <Button label="Cancel" onclick={() => answer([])} />
    <Button
      label={{ files: 'Choose', folder: 'Choose this folder', save: 'Create' }[kind]}
      look="primary"
      disabled={chosen.length === 0}
      onclick={() => answer(chosen)}
    />
  </div>
</Dialog>

<style>
  .cluster > :first-child {
    flex: 1;
  }

  ul {
    height: 46vh;
    padding: 4px;
    overflow-y: auto;
    border: 1px solid var(--rule);
    border-radius: var(--radius);
  }

  li {
    display: flex;
    align-items: center;
    padding-left: 4px;
  }

  button {
    min-width: 0;
  }

  small {
    margin-left: auto;
    white-space: nowrap;
  }
</style>
