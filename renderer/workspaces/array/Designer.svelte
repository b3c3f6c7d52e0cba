<!-- @component An array to edit, with what each change does to its baselines and its beam. -->
<script lang="ts">
  import type { Design } from '../../../main/science/telescopes/design.ts';
  import type groupsView from '../../../main/workbench/views/array-groups.view.ts';
  import type shadowingView from '../../../main/workbench/views/array-shadowing.view.ts';
  import type stationsView from '../../../main/workbench/views/array-stations.view.ts';
  import Checkbox from '../../controls/Checkbox.svelte';
  import Segmented from '../../controls/Segmented.svelte';
  import { DEGREE } from '../../notation/angles.ts';
  import { counted } from '../../notation/numbers.ts';
  import ArrayLayout from '../../pictures/array/ArrayLayout.svelte';
  import BaselineLengths from '../../pictures/array/BaselineLengths.svelte';
  import type { LayoutEditor } from '../../pictures/array/editor.ts';
  import Globe from '../../pictures/array/Globe.svelte';
  import type { Place } from '../../pictures/array/globe.ts';
  import Workspace from '../../shell/Workspace.svelte';
  import { ViewResult } from '../../state/view-result.svelte.ts';
  import AntennaFields from './AntennaFields.svelte';
  import BeamPlot from './BeamPlot.svelte';
  import {
    addAntenna,
    changed,
    draft,
    enabledPart,
    looks,
    moveAntenna,
    placeStation,
    startFrom,
  } from './design.svelte.ts';
  import { designTint, lengthsOf } from './design-looks.ts';
  import GroupPlot from './GroupPlot.svelte';
  import ModeSwitch from './ModeSwitch.svelte';
  import ObservatoryFacts from './ObservatoryFacts.svelte';
  import SaveActions from './SaveActions.svelte';
  import StartFields from './StartFields.svelte';
  import ViewFields from './ViewFields.svelte';

  /** Larger arrays' groups, beams and shadows wait until an antenna is put down. */
  const MOST_FOLLOWED = 200;

  const TOOLS = [
    { value: false, label: 'Move' },
    { value: true, label: 'Add' },
  ];

  if (!draft.value.origin) startFrom({ source: 'meerkat' });

  let isAdding = $state(false);
  let links = $state.raw<ArrayLike<number>>([]);
  /** The design during a drag. */
  let carried = $state.raw<Design>();

  const { observatory, disabled, origin, design: settled } = $derived(draft.value);
  const { chosen, tolerance, azimuthDeg, elevationDeg } = $derived(looks.value);
  const shown = $derived(carried ?? settled);
  const followed = $derived(settled.antennas.length > MOST_FOLLOWED ? settled : shown);
  const design = $derived(origin ? enabledPart(followed) : undefined);
  const direction = $derived.by((): [number, number, number] => {
    const [azimuth, elevation] = [azimuthDeg * DEGREE, elevationDeg * DEGREE];
    const level = Math.cos(elevation);
    return [level * Math.sin(azimuth), level * Math.cos(azimuth), Math.sin(elevation)];
  });

  const groups = new ViewResult<typeof groupsView>(
    'array-groups',
    () => design && { design, tolerance },
  );
  const shadows = new ViewResult<typeof shadowingView>(
    'array-shadowing',
    () => design && { design, direction },
  );
  const stations = new ViewResult<typeof stationsView>('array-stations', () =>
    observatory?.isVlbi ? settled : undefined,
  );

  const caption = $derived(
    `${observatory?.title ?? ''}, ${counted(design?.antennas.length ?? 0, 'antenna')}`,
  );
  const antennas = $derived(
    shown.antennas.map((antenna) => ({
      ...antenna,
      diameter: antenna.diameter ?? observatory?.elementSize,
      isTile: antenna.mount === 'phased',
      hasData: !disabled.includes(antenna.number),
    })),
  );
  const scene = $derived(JSON.stringify(origin));
  const editor = $derived<LayoutEditor>({
    scene,
    antennas,
    chosen: antennas.find(({ number }) => number === chosen),
    links,
    pick(antenna, ground) {
      if (isAdding && antenna === undefined) addAntenna(ground);
      else looks.set({ chosen: antenna ?? null });
    },
    carry: (antenna) => (to, isDone) => {
      if (chosen !== antenna) looks.set({ chosen: antenna });
      carried =
        to && !isDone ? changed(antenna, { eastNorthUp: [to[0], to[1], to[2]] }) : undefined;
      if (to && isDone) moveAntenna(antenna, to);
    },
  });

  function pickStation(antenna: number | undefined, place: Place | undefined): void {
    if (isAdding && antenna === undefined && place) placeStation(undefined, place);
    else looks.set({ chosen: antenna ?? null });
  }
</script>

<Workspace columns="9fr 7fr 9fr" rows="3fr 2fr">
  {#snippet toolbar()}
    <ModeSwitch />
    <Segmented
      label="Tool"
      options={TOOLS}
      value={isAdding}
      onchange={(adds) => (isAdding = adds)}
    />
    <Checkbox {...looks.control('Antenna numbers', 'showsNumbers')} />
  {/snippet}

  {#if stations.value}
    <Globe
      detail={observatory?.title ?? ''}
      stations={stations.value.map((each) => ({
        ...each,
        isEnabled: !disabled.includes(each.number),
      }))}
      marked={editor.chosen ? [editor.chosen.number] : []}
      busy={stations.isBusy}
      onpick={pickStation}
      onmove={placeStation}
    />
  {:else}
    <ArrayLayout
      {editor}
      cameraKey="design-camera"
      showsNumbers={looks.value.showsNumbers}
      tint={designTint(origin ? caption : '', antennas, new Map(shadows.value), chosen)}
    />
  {/if}
  {#key scene}
    <GroupPlot {groups} onhover={(members) => (links = members)} />
    <BaselineLengths lengths={lengthsOf(enabledPart(shown))} busy={!origin} />
    <BeamPlot {design} {direction} />
  {/key}

  {#snippet inspector()}
    <StartFields />
    <AntennaFields station={stations.value?.find(({ number }) => number === chosen)} />
    <ViewFields />
    {#if observatory}<ObservatoryFacts {observatory} site={settled.site} />{/if}
  {/snippet}

  {#snippet actions()}<SaveActions />{/snippet}
</Workspace>
