<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import type { GivenParameters, ProjectFile } from '../../../main/workbench/api/types.ts';
  import Button from '../../controls/Button.svelte';
  import Callout from '../../controls/Callout.svelte';
  import CopyCommand from '../../controls/CopyCommand.svelte';
  import { optionsOf } from '../../controls/options.ts';
  import Panel from '../../controls/Panel.svelte';
  import Section from '../../controls/Section.svelte';
  import Segmented from '../../controls/Segmented.svelte';
  import Select from '../../controls/Select.svelte';
  import { TaskForm } from '../../forms/task-form.svelte.ts';
  import BaselineSelector from '../../selectors/BaselineSelector.svelte';
  import { offerCommands } from '../../shell/commands.svelte.ts';
  import EmptyState from '../../shell/EmptyState.svelte';
  import Workspace from '../../shell/Workspace.svelte';
  import { Focus } from '../../state/focus.svelte.ts';
  import { attempt } from '../../state/notices.svelte.ts';
  import { project } from '../../state/project.svelte.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import { Chain } from './chain.ts';
  import DataPlots from './DataPlots.svelte';
  import { GainFocus, selectAntenna } from './gain-focus.svelte.ts';
  import { ancestry, findNights, holdsGains, pathsOf } from './lineage.ts';
  import Pictures from './Pictures.svelte';
  import { type Page, settings } from './settings.ts';
  import { makesFlags, type Step, STEPS } from './steps.ts';
  import StepSettings from './StepSettings.svelte';
  import StepStrip from './StepStrip.svelte';

  const PAGES: { value: Page; label: string }[] = [
    { value: 'gains', label: 'Gains' },
    { value: 'solution', label: 'Solution' },
    { value: 'group', label: 'Group' },
  ];
  const COLOURINGS = [
    { value: 'delayNs' as const, label: 'Delay' },
    { value: 'chiSquared' as const, label: 'χ²' },
  ];

  const nights = $derived(findNights());
  const night = $derived(
    nights.find(({ paths }) => paths[0] === settings.value.night) ?? nights.at(0),
  );
  const chain = $derived(night && new Chain(night));
  const step = $derived(STEPS.find(({ name }) => name === settings.value.step) ?? STEPS[0]);
  const latest = $derived(chain?.latest(step.task));

  const editsKey = $derived([night?.paths[0], step.task].join(' '));
  const edits = $derived(settings.value.edits[editsKey] ?? {});
  const withEdits = (own: GivenParameters): Partial<typeof settings.value> => ({
    edits: { ...settings.value.edits, [editsKey]: own },
  });
  const form = new TaskForm(
    () => step.task,
    () =>
      Object.fromEntries(
        Object.entries({ ...chain?.suggest(step), ...edits }).filter(([, value]) => value !== null),
      ),
    (name, value) =>
      settings.edit(`change ${step.name}`, withEdits({ ...edits, [name]: value ?? null })),
  );
  const lack = $derived.by(() => {
    if (Object.keys(step.fedBy ?? {}).some((name) => !form.values[name])) return step.needs;
    return step.fields.includes('model') && !form.values.model
      ? 'Choose a model, or simulate a twin.'
      : undefined;
  });
  const canRun = $derived(chain && !lack && latest?.state !== 'running');

  const gainFiles = $derived(project.files.filter(holdsGains));
  const fileAt = (paths: string[]): ProjectFile | undefined =>
    gainFiles.find((file) => file.paths[0] === paths[0]);
  /** The step's own, or else the night's newest, or else some that came from elsewhere. */
  const gainFile = $derived(
    gainFiles.find(({ id }) => id === settings.value.gainsId) ??
      fileAt(pathsOf(chain?.done(step.task), step.gains ?? 'gains')) ??
      fileAt(pathsOf(chain?.done('redcal', 'abscal', 'skycal', 'smooth-cal'), 'output')) ??
      gainFiles.findLast(({ runId }) => runId === null),
  );
  const gains = new GainFocus(() => gainFile?.paths);

  /** The run whose data are shown in place of gains. Flags are shown on the data that they came from. */
  const derivation = $derived(
    step.gains || settings.value.page !== 'data'
      ? undefined
      : chain?.done(makesFlags(step) ? 'delay-filter' : step.task),
  );
  const [before, after] = ['inputs', 'output'].map(
    (name) => new Focus(() => derivation && { paths: pathsOf(derivation, name) }),
  );
  const page = $derived(
    settings.value.page === 'data' && !derivation ? 'gains' : settings.value.page,
  );
  const polarizations = $derived((derivation ? after : gains).outline?.polarizations ?? []);

  function chooseStep({ name, gains: output }: Step): void {
    settings.set({
      step: name,
      gainsId: null,
      page: output ? (page === 'data' ? 'gains' : page) : 'data',
    });
  }

  function chooseGains(gainsId: number | undefined): void {
    const maker = ancestry(project.file(gainsId ?? null)?.paths[0]).at(0);
    const own = nights.find((each) => new Chain(each).has(maker)) ?? night;
    settings.set({ gainsId, night: own?.paths[0], page: page === 'data' ? 'gains' : page });
  }

  /** Once a run has taken the edits, its record holds them. */
  function run(): void {
    if (!canRun) return;
    const key = editsKey;
    attempt(async () => {
      const started = await form.run();
      if (!started) return;
      settings.set({ night: night?.paths[0], gainsId: null });
      if ((await project.endOf(started.id))?.state !== 'done') return;
      settings.set({ edits: { ...settings.value.edits, [key]: undefined } });
    });
  }

  function forgetModel(): void {
    settings.set(
      withEdits(Object.fromEntries(Object.entries(edits).filter(([name]) => name !== 'model'))),
    );
  }

  offerCommands(() => [{ title: `Run the step ${step.name}`, keys: 'Mod+Enter', run }]);
</script>

{#if !chain && !gainFile}
  <Workspace columns="1fr" rows="1fr">
    <EmptyState
      title="Nothing to calibrate"
      text="Calibrate solves for each antenna's gains and applies them. Add a night of visibilities, or a file of gains to look at."
    />
  </Workspace>
{:else}
  <Workspace
    rows={gainFile || derivation ? 'auto minmax(0, 1fr) minmax(0, 1fr)' : 'auto 1fr'}
    columns={gainFile || derivation ? '1fr 1fr' : '1fr'}
  >
    {#snippet toolbar()}
      <Segmented
        label="Pictures"
        value={page}
        options={step.gains || !chain?.done(step.task)
          ? PAGES
          : [...PAGES, { value: 'data' as const, label: 'Data' }]}
        onchange={(chosen) => settings.set({ page: chosen })}
      />
      {#if polarizations.length > 0}
        <Segmented
          label="Polarization"
          value={derivation ? after.polarization : gains.jones}
          options={optionsOf(polarizations)}
          onchange={(polarization) => selection.set({ polarization })}
        />
      {/if}
      {#if derivation}
        <BaselineSelector focus={after} />
      {:else if gains.antenna !== undefined}
        <Select
          label="Antenna"
          compact
          value={gains.antenna}
          options={gains.antennas.map((value) => ({ value, label: `Antenna ${value}` }))}
          onchange={selectAntenna}
        />
      {/if}
      {#if page === 'solution'}
        <Segmented
          {...settings.control('Colour the antennas by', 'colouredBy')}
          options={COLOURINGS}
        />
      {/if}
    {/snippet}

    <StepStrip {chain} current={step} onchoose={chooseStep} />
    {#if derivation}
      <DataPlots {before} {after} />
    {:else if gainFile}
      <Pictures {page} {gains} path={gainFile.paths[0]} data={night?.paths} />
    {:else}
      <Panel
        title="Gains"
        message="These data have no gains yet. Run omnical for a redundant array, or Sky for any other."
      >
        <span></span>
      </Panel>
    {/if}

    {#snippet inspector()}
      <Section title="Files">
        {#if night}
          <Select
            label="Raw data"
            value={night.paths[0]}
            options={nights.map(({ name, paths }) => ({ value: paths[0], label: name }))}
            onchange={(chosen) => settings.set({ night: chosen, gainsId: null })}
          />
        {/if}
        {#if gainFiles.length > 0}
          <Select
            label="Gains shown"
            value={gainFile?.id}
            options={gainFiles.map(({ id, name }) => ({ value: id, label: name }))}
            onchange={chooseGains}
          />
        {/if}
      </Section>
      {#if chain}<StepSettings {step} {chain} {form} ontwin={forgetModel} />{/if}
    {/snippet}

    {#snippet actions()}
      {@const fault = form.faults.find(({ field }) => !step.fields.includes(field ?? ''))?.message}
      {#if !chain}
        <span class="muted">Add visibilities to run a step.</span>
      {:else if lack}
        <span class="muted">{lack}</span>
      {:else if fault ?? (latest?.state === 'failed' && latest.error)}
        <Callout tone="danger" text={fault ?? latest?.error ?? ''} />
      {/if}
      <div class="cluster">
        <Button label="Run" icon={Play} look="primary" disabled={!canRun} onclick={run} />
        {#if chain && !lack}<CopyCommand command={() => form.command()} />{/if}
      </div>
    {/snippet}
  </Workspace>
{/if}
