<!-- @component Starts a recorded run on a dataset and its active layers, or copies its command. -->
<script lang="ts">
  import type { LucideIcon } from '@lucide/svelte';
  import type {
    GivenParameters,
    ProjectFile,
    Run,
    RunRequest,
  } from '../../../../main/workbench/api/types.ts';
  import Button from '../../../controls/Button.svelte';
  import CopyCommand from '../../../controls/CopyCommand.svelte';
  import { call } from '../../../state/api.ts';
  import { layerFiles } from '../../../state/flag-layers.svelte.ts';
  import { attempt } from '../../../state/notices.svelte.ts';
  import { lastName } from '../../../state/products.ts';
  import { project } from '../../../state/project.svelte.ts';

  interface Props {
    label: string;
    icon: LucideIcon;
    look?: 'primary' | 'plain';
    dataset: ProjectFile;
    task: string;
    /** They may leave the layers out, with `flags: undefined`. */
    parameters: GivenParameters;
    disabled?: boolean;
    onstart?: (run: Run, dataset: ProjectFile) => void;
  }

  const {
    dataset,
    task,
    parameters,
    disabled,
    onstart,
    look = 'primary',
    ...button
  }: Props = $props();

  let runId = $state<number>();
  let isStarting = $state(false);
  const run = $derived(project.runs.find(({ id }) => id === runId));

  async function request(): Promise<RunRequest> {
    return {
      task,
      parameters: { inputs: dataset.paths, flags: await layerFiles(dataset), ...parameters },
    };
  }

  async function start(): Promise<void> {
    const source = dataset;
    isStarting = true;
    try {
      const started = await call('POST /api/runs', { body: await request() });
      runId = started.id;
      onstart?.(started, source);
    } finally {
      isStarting = false;
    }
  }
</script>

{#if run?.state === 'done'}
  <p class="muted" role="status" title={run.outputs.join('\n')}>
    Wrote products/{lastName(run.outputs[0])}{run.outputs.length > 1
      ? ` and ${run.outputs.length - 1} more`
      : ''}
  </p>
{/if}
<Button
  {...button}
  {look}
  disabled={disabled || isStarting || run?.state === 'running'}
  onclick={() => attempt(start)}
/>
<CopyCommand
  command={async () => (await call('POST /api/command', { body: await request() })).command}
/>

<style>
  p {
    font-size: var(--small);
    overflow-wrap: anywhere;
  }
</style>
