<!-- @component One input or several: files of the project, or any others. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import type { ProjectFile } from '../../main/workbench/api/types.ts';
  import Button from '../controls/Button.svelte';
  import Select from '../controls/Select.svelte';
  import { choosePaths } from '../shell/choosing.svelte.ts';
  import { attempt } from '../state/notices.svelte.ts';
  import { lastName } from '../state/products.ts';
  import { project } from '../state/project.svelte.ts';

  interface Props {
    label: string;
    paths: string[];
    isList: boolean;
    accepts?: (file: ProjectFile) => boolean;
    fault?: string;
    hint?: string;
    onchange: (paths: string[]) => void;
  }

  const { paths, isList, accepts = () => true, onchange, ...row }: Props = $props();

  const isChosen = (file: ProjectFile): boolean => file.paths.every((path) => paths.includes(path));

  const files = $derived(
    project.files.filter(
      (file) => file.state !== 'missing' && accepts(file) && (isList || file.paths.length === 1),
    ),
  );
  const chosen = $derived.by(() => {
    const entries = files.filter(isChosen);
    const loose = paths.filter((path) => !entries.some((file) => file.paths.includes(path)));
    return [...entries, ...loose.map((path) => ({ name: lastName(path), paths: [path] }))];
  });
  const options = $derived([
    { value: 'held', label: isList ? 'Add…' : (chosen.at(0)?.name ?? '–') },
    ...files.filter((file) => !isChosen(file)).map(({ id, name }) => ({ value: id, label: name })),
    ...(!isList && paths.length > 0 ? [{ value: 'none', label: '–' }] : []),
    { value: 'browse', label: 'Another file…' },
  ]);

  async function choose(choice: string | number): Promise<void> {
    if (choice === 'none') return onchange([]);
    const added =
      choice === 'browse'
        ? await choosePaths({ title: row.label, kind: 'files' })
        : (files.find(({ id }) => id === choice)?.paths ?? []);
    if (added.length > 0) onchange(isList ? [...new Set([...paths, ...added])] : [added[0]]);
  }
</script>

<Select
  {...row}
  value={'held' as string | number}
  {options}
  onchange={(choice) => attempt(() => choose(choice))}
/>
{#if isList && chosen.length > 0}
  <ul class="cluster">
    {#each chosen as entry, index (index)}
      <li>
        <span class="truncated">{entry.name}</span>
        <Button
          label="Leave out {entry.name}"
          icon={X}
          look="icon"
          onclick={() => onchange(paths.filter((path) => !entry.paths.includes(path)))}
        />
      </li>
    {/each}
  </ul>
{/if}

<style>
  ul {
    margin-left: calc(var(--label-width, -8px) + 8px);
  }

  li {
    display: flex;
    align-items: center;
    max-width: 100%;
    padding-left: 9px;
    border-radius: var(--radius);
    background: var(--accent-wash);
    font-size: 12px;
  }
</style>
