<script lang="ts">
  import type { Snippet } from 'svelte';
  import type outlineView from '../../../main/workbench/views/outline.view.ts';
  import type { Subject } from '../../../main/workbench/views/subjects/subject.ts';
  import Button from '../../controls/Button.svelte';
  import type { Fact } from '../../controls/fact.ts';
  import Facts from '../../controls/Facts.svelte';
  import Field from '../../controls/Field.svelte';
  import Section from '../../controls/Section.svelte';
  import { DEGREE, hourAngle } from '../../notation/angles.ts';
  import { counted } from '../../notation/numbers.ts';
  import { formatUtc, instant, SIDEREAL_DAY, untilSiderealTime } from '../../notation/times.ts';
  import { directionOf } from '../../pictures/sky/projections.ts';
  import { SkyScene } from '../../pictures/sky/scene.svelte.ts';
  import SkyPlot from '../../pictures/sky/SkyPlot.svelte';
  import CatalogueSelect from '../../selectors/CatalogueSelect.svelte';
  import CursorFields from '../../selectors/CursorFields.svelte';
  import SubjectSelector from '../../selectors/SubjectSelector.svelte';
  import Workspace from '../../shell/Workspace.svelte';
  import { datasetOrSetUp, Focus } from '../../state/focus.svelte.ts';
  import { attempt } from '../../state/notices.svelte.ts';
  import { project } from '../../state/project.svelte.ts';
  import { selectedDataset, selection } from '../../state/selection.svelte.ts';
  import { chosenSource, currentEdits, editSky } from '../../state/set-up.svelte.ts';
  import { ViewResult } from '../../state/view-result.svelte.ts';
  import { addSource, Catalogue, editRow, exportSky } from './catalogue.svelte.ts';
  import CatalogueTable from './CatalogueTable.svelte';
  import SourceFields from './SourceFields.svelte';
  import TimeSlider from './TimeSlider.svelte';

  const { tabs }: { tabs: Snippet } = $props();

  const focus = new Focus(datasetOrSetUp);
  const isDataset = $derived('paths' in datasetOrSetUp());

  /** A day around the observation, so that the sky can be turned right round. */
  const reach = $derived.by(() => {
    const [start, end] = focus.outline?.timeRange ?? [NaN, NaN];
    const margin = Math.max(0, 1 - (end - start)) / 2;
    return { from: start - margin, to: end + margin };
  });
  const timeJd = $derived.by(() => {
    const chosen = selection.value.timeJd ?? NaN;
    return chosen >= reach.from && chosen <= reach.to ? chosen : focus.timeJd;
  });

  /** A simulated dataset is shown under the sky and beam that made it, if they are still there. */
  const recorded = $derived.by((): Subject | undefined => {
    const run = project.runs.find(({ id }) => id === selectedDataset()?.runId);
    const obsparam = run?.task === 'simulate' && run.parameters.obsparam;
    return isDataset && typeof obsparam === 'string' ? { setUp: { obsparam } } : undefined;
  });

  const reading = new ViewResult<typeof outlineView>('outline', () => recorded);
  const origin = $derived(reading.error ? undefined : recorded);

  const scene = new SkyScene(
    focus,
    () => timeJd,
    () => origin,
  );

  const catalogue = new Catalogue(scene);
  /** An obsparam names a sky of its own. Anything else is shown under the simulation's. */
  const isEditable = $derived.by(() => {
    const subject = origin ?? datasetOrSetUp();
    return 'paths' in subject || !('obsparam' in subject.setUp);
  });
  const editCount = $derived(Object.keys(currentEdits()).length);

  const skyFacts = $derived.by((): Fact[] => {
    if (!scene.map) return [];
    const { sourceCount, names, beam, diffuse } = scene.map;
    const isCut = !diffuse && names.length < sourceCount;
    return [
      ['Sky', isEditable ? undefined : "the obsparam's, which is not edited here"],
      ['On the maps', isCut ? `the brightest ${names.length.toLocaleString('en-GB')}` : undefined],
      ['Beam', beam?.description ?? 'not known'],
      ['Phased to', scene.phaseCentres.map(({ name }) => name).join(', ') || undefined],
    ];
  });

  /** The last answer may be of the row chosen before, which must not be edited by mistake. */
  const source = $derived.by(() => {
    const answered = catalogue.result.value?.chosen;
    return answered?.row === chosenSource.row ? answered : undefined;
  });
  const chosen = $derived(
    source && { name: source.name, direction: directionOf(source.ra, source.dec) },
  );
  let wholeSky = $state<ReturnType<typeof SkyPlot>>();

  function zoomToSource(): void {
    if (!source || !chosen) return;
    const image = scene.map?.images.find(({ place }) => scene.map?.rows[place] === source.row);
    wholeSky?.zoomTo(
      chosen.direction,
      image ? Math.max(...image.reach) : 4 * source.major || DEGREE,
    );
  }

  function goToTime(jd: number): void {
    if (jd >= reach.from && jd <= reach.to) return selection.set({ timeJd: jd });
    throw new Error(`Expected a time from ${formatUtc(reach.from)} to ${formatUtc(reach.to)}.`);
  }

  function goToSiderealTime(lst: number): void {
    if (!scene.horizon) return;
    const jd = scene.horizon.timeJd + untilSiderealTime(scene.horizon.lst, lst);
    const turns = Number(jd < reach.from) - Number(jd > reach.to);
    goToTime(jd + turns * SIDEREAL_DAY);
  }
</script>

<Workspace columns="1fr minmax(600px, 2fr)" rows="5fr 4fr">
  {#snippet toolbar()}
    {@render tabs()}
    <SubjectSelector offersSetUp />
    {#if focus.outline && timeJd}
      <TimeSlider {timeJd} {...reach} observed={focus.outline.timeRange} />
    {/if}
  {/snippet}

  <SkyPlot {scene} extent="all" {chosen} bind:this={wholeSky} />
  <SkyPlot {scene} extent="overhead" {chosen} />
  <CatalogueTable {catalogue} {isEditable} hasBeam={Boolean(scene.map?.beam)} fault={scene.error} />

  {#snippet inspector()}
    <Section title="Moment">
      {#if timeJd && scene.horizon}
        <Field
          label="Time (UTC)"
          value={timeJd}
          notation={{ ...instant, format: formatUtc }}
          onchange={goToTime}
        />
        <Field
          label="LST"
          value={scene.horizon.lst}
          notation={hourAngle}
          onchange={goToSiderealTime}
        />
      {/if}
      <CursorFields {focus} withTime={false} />
    </Section>
    <Section title="Sky and beam">
      {#if isEditable}<CatalogueSelect />{/if}
      <Facts facts={skyFacts} />
      {#if isEditable}
        <div class="cluster">
          <Button
            label="Add a source"
            disabled={!scene.map || Boolean(scene.map.diffuse)}
            onclick={() => addSource(scene)}
          />
          <Button label="Export…" onclick={() => attempt(exportSky)} />
          {#if editCount > 0}
            <Button
              label="Revert {counted(editCount, 'row')}"
              look="link"
              onclick={() => editSky('reverting', {})}
            />
          {/if}
        </div>
      {/if}
    </Section>
    <Section title="Selected source">
      {#if source}
        <div class="cluster">
          <Button label="Zoom to it" onclick={zoomToSource} />
          {#if isEditable}
            <Button
              label="Delete"
              onclick={() => editRow(`deleting ${source.name}`, source, { isRemoved: true })}
            />
          {/if}
        </div>
        <SourceFields {source} {isEditable} />
      {:else}
        <p class="muted">Click a source on a map or in the table.</p>
      {/if}
    </Section>
  {/snippet}
</Workspace>
