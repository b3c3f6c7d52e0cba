<script lang="ts">
  import type outlineView from '../../../main/workbench/views/outline.view.ts';
  import type { Subject } from '../../../main/workbench/views/subjects/subject.ts';
  import type { Fact } from '../../controls/fact.ts';
  import Facts from '../../controls/Facts.svelte';
  import Field from '../../controls/Field.svelte';
  import Section from '../../controls/Section.svelte';
  import { declination, formatDegrees, formatHours, hourAngle } from '../../notation/angles.ts';
  import { counted, significant } from '../../notation/numbers.ts';
  import { formatUtc, instant, SIDEREAL_DAY, untilSiderealTime } from '../../notation/times.ts';
  import { raDecOf } from '../../pictures/sky/projections.ts';
  import { chosenSource, SkyScene } from '../../pictures/sky/scene.svelte.ts';
  import SkyPlot from '../../pictures/sky/SkyPlot.svelte';
  import CursorFields from '../../selectors/CursorFields.svelte';
  import SubjectSelector from '../../selectors/SubjectSelector.svelte';
  import Workspace from '../../shell/Workspace.svelte';
  import { datasetOrSetUp, Focus } from '../../state/focus.svelte.ts';
  import { project } from '../../state/project.svelte.ts';
  import { selectedDataset, selection } from '../../state/selection.svelte.ts';
  import { ViewResult } from '../../state/view-result.svelte.ts';
  import BrightestSources from './BrightestSources.svelte';
  import TimeSlider from './TimeSlider.svelte';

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

  const skyFacts = $derived.by((): Fact[] => {
    if (!scene.map) return [];
    const { sourceCount, names, beam } = scene.map;
    const up = scene.sources.filter(({ elevation }) => elevation > 0).length;
    return [
      ['Catalogue', counted(sourceCount, isDataset && !origin ? 'bright source' : 'source')],
      ['Shown', names.length < sourceCount ? `the brightest ${names.length}` : undefined],
      ['Risen', String(up)],
      ['Beam', beam?.description ?? 'not known'],
      ['Phased to', scene.phaseCentres.map(({ name }) => name).join(', ') || undefined],
    ];
  });

  const source = $derived(scene.sources.find(({ name }) => name === chosenSource.value.name));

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

<Workspace columns="2fr 3fr">
  {#snippet toolbar()}
    <SubjectSelector offersSetUp />
    {#if focus.outline && timeJd}
      <TimeSlider {timeJd} {...reach} observed={focus.outline.timeRange} />
    {/if}
  {/snippet}

  <SkyPlot {scene} extent="all" />
  <SkyPlot {scene} extent="overhead" />
  <BrightestSources {scene} />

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
    <Section title="Sky and beam"><Facts facts={skyFacts} /></Section>
    <Section title="Selected source">
      {#if source}
        {@const { ra, dec } = raDecOf(source.direction)}
        <Facts
          facts={[
            ['Name', source.name],
            ['RA', formatHours(ra)],
            ['Dec', declination.format(dec)],
            ['Flux', `${significant(source.flux)} Jy`],
            ['Azimuth', formatDegrees(source.azimuth)],
            ['Elevation', formatDegrees(source.elevation)],
          ]}
        />
      {:else}
        <p class="muted">Click a source on a map or in the list.</p>
      {/if}
    </Section>
  {/snippet}
</Workspace>
