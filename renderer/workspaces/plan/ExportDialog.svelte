<script lang="ts">
  import type { RunRequest } from '../../../main/workbench/api/types.ts';
  import Button from '../../controls/Button.svelte';
  import Callout from '../../controls/Callout.svelte';
  import Checkbox from '../../controls/Checkbox.svelte';
  import CopyCommand from '../../controls/CopyCommand.svelte';
  import Dialog from '../../controls/Dialog.svelte';
  import { call } from '../../state/api.ts';
  import { attempt } from '../../state/notices.svelte.ts';
  import { project } from '../../state/project.svelte.ts';
  import { planRequest, productOfPlan } from './runs.ts';

  const { onclose }: { onclose: () => void } = $props();

  const formats = $state([
    { option: 'html', ending: '.html', label: 'A sheet to print (HTML)', isWanted: true },
    { option: 'csv', ending: '.csv', label: 'The timetable (CSV)', isWanted: false },
    { option: 'ics', ending: '.ics', label: 'A calendar (iCalendar)', isWanted: false },
    { option: 'save', ending: '.yaml', label: 'The plan file (YAML)', isWanted: false },
    { option: 'simulation', ending: '-simulation', label: 'Files to simulate', isWanted: false },
  ]);
  let runId = $state<number>();

  const wanted = $derived(formats.filter(({ isWanted }) => isWanted));
  const run = $derived(project.runs.find(({ id }) => id === runId));

  const request = (): Promise<RunRequest> =>
    planRequest(
      Object.fromEntries(wanted.map(({ option, ending }) => [option, productOfPlan(ending)])),
    );

  async function start(): Promise<void> {
    runId = (await call('POST /api/runs', { body: await request() })).id;
  }
</script>

<Dialog title="Export the plan" width={460} {onclose}>
  {#each formats as format (format.option)}
    <Checkbox
      label={format.label}
      value={format.isWanted}
      onchange={(isWanted) => (format.isWanted = isWanted)}
    />
  {/each}
  {#if run?.error && run.outputs.length > 0}
    <Callout tone="warning" text="Some scans break a constraint. Schedule says which." />
  {:else if run?.error}
    <Callout tone="danger" text={run.error} />
  {/if}
  {#if run && run.state !== 'running' && run.outputs.length > 0}
    <pre role="status">Wrote {run.outputs.join('\n')}</pre>
  {/if}
  <div class="cluster">
    <Button
      label={run?.state === 'running' ? 'Exporting…' : 'Export'}
      look="primary"
      disabled={wanted.length === 0 || run?.state === 'running'}
      onclick={() => attempt(start)}
    />
    <CopyCommand
      command={async () => (await call('POST /api/command', { body: await request() })).command}
    />
    <Button label="Close" onclick={onclose} />
  </div>
</Dialog>
