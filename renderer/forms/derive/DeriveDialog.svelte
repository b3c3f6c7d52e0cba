<!-- @component Makes a new file from one of the project's, by any operation that suits it. -->
<script lang="ts">
  import type { ProjectFile, Run } from '../../../main/workbench/api/types.ts';
  import Dialog from '../../controls/Dialog.svelte';
  import { type DataSummary, operationsFor } from './operations.ts';
  import OperationSheet from './OperationSheet.svelte';

  interface Props {
    file: ProjectFile;
    /** The title of the operation to begin with. */
    first?: string;
    onclose: () => void;
    onmade: (run: Run) => void;
  }

  const { file, first, onclose, onmade }: Props = $props();

  let chosen = $state<string>();
  const operations = $derived(operationsFor(file));
  const operation = $derived(
    operations.find(({ title }) => title === (chosen ?? first)) ?? operations[0],
  );
</script>

<Dialog title="Derive from {file.name}" width={880} {onclose}>
  <div>
    <ul aria-label="Operations">
      {#each operations as { title } (title)}
        <li>
          <button
            class="choice"
            aria-current={title === operation.title}
            onclick={() => (chosen = title)}
          >
            {title}
          </button>
        </li>
      {/each}
    </ul>
    {#key operation.title}
      <OperationSheet {file} summary={file.summary as DataSummary} {operation} {onclose} {onmade} />
    {/key}
  </div>
</Dialog>

<style>
  div {
    display: grid;
    grid-template: minmax(0, 1fr) / 178px minmax(0, 1fr);
    gap: 16px;
    height: min(76vh, 600px);
  }

  ul {
    padding-right: 10px;
    overflow-y: auto;
    border-right: 1px solid var(--rule);
    scrollbar-width: thin;
  }
</style>
