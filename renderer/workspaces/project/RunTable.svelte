<script lang="ts">
  import type { Run, RunState } from '../../../main/workbench/api/types.ts';
  import Badge, { type Tone } from '../../controls/Badge.svelte';
  import Panel from '../../controls/Panel.svelte';
  import { lastName } from '../../state/products.ts';
  import { project } from '../../state/project.svelte.ts';
  import { formatMoment, timeTaken } from './run-times.ts';

  const { chosen, onchoose }: { chosen?: Run; onchoose: (run: Run) => void } = $props();

  const TONES: Record<RunState, Tone> = {
    running: 'accent',
    done: 'good',
    failed: 'danger',
    cancelled: 'muted',
    interrupted: 'warning',
  };

  function stateOf(run: Run): string {
    const progress = project.progressOf(run);
    return progress ? `${Math.floor(100 * progress.fraction)} %` : run.state;
  }

  function nameOf({ id, task, outputs, parameters }: Run): string {
    const output = outputs.find((path) => path === parameters.output) ?? outputs.at(0);
    return `${id}. ${task}${output ? ` → ${lastName(output)}` : ''}`;
  }
</script>

<Panel
  title="Runs"
  message={project.runs.length === 0
    ? 'Every run is recorded here, with the command that repeats it.'
    : undefined}
>
  <table>
    <thead>
      <tr>
        <th>Run</th>
        <th style:width="106px">State</th>
        <th style:width="140px">Started (UTC)</th>
        <th style:width="76px" class="number">Took</th>
      </tr>
    </thead>
    <tbody>
      {#each project.runs as run (run.id)}
        <tr class={{ chosen: run.id === chosen?.id }}>
          <td><button class="truncated" onclick={() => onchoose(run)}>{nameOf(run)}</button></td>
          <td><Badge text={stateOf(run)} tone={TONES[run.state]} /></td>
          <td class="muted">{formatMoment(run.startedAt).slice(0, 16)}</td>
          <td class="muted number">{timeTaken(run)}</td>
        </tr>
      {/each}
    </tbody>
  </table>
</Panel>
