<!-- @component Where a design starts from: a preset, a file or a pattern. -->
<script lang="ts">
  import type choicesView from '../../../main/workbench/views/array-choices.view.ts';
  import type { Origin } from '../../../main/workbench/views/array-start.view.ts';
  import Button from '../../controls/Button.svelte';
  import Callout from '../../controls/Callout.svelte';
  import Field from '../../controls/Field.svelte';
  import { optionsOf } from '../../controls/options.ts';
  import Section from '../../controls/Section.svelte';
  import Select from '../../controls/Select.svelte';
  import { decimal, type Notation, wholeNumber } from '../../notation/numbers.ts';
  import { length } from '../../notation/quantities.ts';
  import FileSelect from '../../selectors/FileSelect.svelte';
  import { project } from '../../state/project.svelte.ts';
  import { ViewResult } from '../../state/view-result.svelte.ts';
  import { dismissQuestion, draft, question, startFrom } from './design.svelte.ts';
  import PlaceFields from './PlaceFields.svelte';

  type Pattern = Required<Extract<Origin, { pattern: unknown }>['pattern']>;
  type Setting = Exclude<keyof Pattern, 'kind' | 'profile'>;

  const PATTERNS: Record<Pattern['kind'], [title: string, ...Setting[]]> = {
    hexagon: ['Hexagon', 'side', 'spacing'],
    grid: ['Grid', 'columns', 'rows', 'spacing'],
    y: ['Y', 'perArm', 'radius', 'exponent'],
    spiral: ['Spiral', 'arms', 'perArm', 'innerRadius', 'radius', 'turns'],
    random: ['Random', 'count', 'radius', 'separation', 'seed'],
  };
  const howMany = wholeNumber(1, 1024);
  const SETTINGS: Record<Setting, [string, Notation<number>]> = {
    diameter: ['Dishes', length],
    side: ['Along a side', wholeNumber(2, 18)],
    spacing: ['Spacing', length],
    columns: ['Columns', howMany],
    rows: ['Rows', howMany],
    perArm: ['On each arm', howMany],
    radius: ['Radius', length],
    exponent: ['Exponent', decimal],
    arms: ['Arms', howMany],
    innerRadius: ['Inner radius', length],
    turns: ['Turns', decimal],
    count: ['Antennas', howMany],
    separation: ['Least apart', length],
    seed: ['Seed', wholeNumber(0, 1e9)],
  };
  const FRAMES = [
    { value: 'enu', label: 'East, north, up' },
    { value: 'itrf-offset', label: 'ITRF offsets' },
    { value: 'aipy', label: 'AIPY nanoseconds' },
  ] as const;
  const KINDS = Object.keys(PATTERNS) as Pattern['kind'][];

  const choices = new ViewResult<typeof choicesView>('array-choices', () => ({}));

  const { origin, design } = $derived(draft.value);
  const pattern = $derived(origin && 'pattern' in origin ? (origin.pattern as Pattern) : undefined);
  const source = $derived.by(() => {
    if (origin && 'paths' in origin) return origin.paths[0];
    return origin && 'source' in origin ? origin.source : 'set-up';
  });
  const presets = $derived([
    ...(origin && 'setUp' in origin ? [{ value: 'set-up', label: 'Simulation set-up' }] : []),
    ...(choices.value?.presets ?? []).map(({ name, title }) => ({
      value: name,
      label: labelOf(name.toUpperCase(), title),
    })),
    ...(choices.value ? KINDS : []).map((kind) => ({
      value: kind,
      label: `${PATTERNS[kind][0]} pattern`,
    })),
  ]);
  const asked = $derived(question());

  let site = $derived(design.site);
  let frame = $state<(typeof FRAMES)[number]['value']>('enu');

  /** The short name leads, unless the title begins with it. */
  function labelOf(name: string, title: string): string {
    return title.toUpperCase().startsWith(name.split('-')[0]) ? title : `${name}: ${title}`;
  }

  function generate(change: Partial<Pattern>): void {
    if (!choices.value) return;
    startFrom({
      pattern: { kind: 'hexagon', ...choices.value.pattern, ...pattern, ...change },
      site: design.site,
    });
  }

  function choose(name: string): void {
    const kind = KINDS.find((known) => known === name);
    if (kind) generate({ kind });
    else startFrom({ source: name });
  }

  function answer(): void {
    if (asked) startFrom({ ...asked.origin, ...(asked.needs === 'site' ? { site } : { frame }) });
  }
</script>

<Section title="Layout">
  <FileSelect
    label="Start from"
    wanted="a layout or dataset"
    accepts={({ kind }) => ['layout', 'array', 'visibilities', 'obsparam'].includes(kind)}
    {presets}
    preset={pattern?.kind ?? source}
    fileId={project.files.find(({ paths }) => paths[0] === source)?.id ?? null}
    onpreset={choose}
    onfile={({ paths }) => startFrom({ source: paths[0] })}
  />
  {#if asked}
    <Callout tone="warning" text={asked.cause} />
    {#if asked.needs === 'site'}
      <PlaceFields place={site} onchange={(place) => (site = place)} />
    {:else}
      <Select label="Frame" options={[...FRAMES]} value={frame} onchange={(to) => (frame = to)} />
    {/if}
    <Button label="Read the layout" look="primary" onclick={answer} />
    <Button label="Cancel" onclick={dismissQuestion} />
  {:else if pattern}
    {#each [...PATTERNS[pattern.kind].slice(1), 'diameter'] as Setting[] as key (key)}
      {@const [label, notation] = SETTINGS[key]}
      <Field {label} {notation} value={pattern[key]} onchange={(to) => generate({ [key]: to })} />
    {/each}
    {#if pattern.kind === 'random'}
      <Select
        label="Density"
        options={optionsOf<Pattern['profile']>(['uniform', 'gaussian'])}
        value={pattern.profile}
        onchange={(profile) => generate({ profile })}
      />
    {/if}
  {/if}
</Section>
