<!-- @component The inspector's controls for the colours of amplitudes. -->
<script lang="ts">
  import Field from '../../controls/Field.svelte';
  import { optionsOf } from '../../controls/options.ts';
  import Select from '../../controls/Select.svelte';
  import { decimal, type Notation, optional } from '../../notation/numbers.ts';
  import type { AmplitudeScale } from '../../pictures/waterfall/colours.ts';
  import { SEQUENTIAL_MAPS } from '../../plots/colour-maps.ts';
  import type { Saved } from '../../state/saved.svelte.ts';

  const { settings }: { settings: Pick<Saved<AmplitudeScale>, 'value' | 'control'> } = $props();

  const SCALES = [
    { value: true, label: 'Logarithmic' },
    { value: false, label: 'Linear' },
  ];

  function limit(isAllowed: (value: number) => boolean, expected: string): Notation<number | null> {
    return optional({
      ...decimal,
      parse(text) {
        const value = decimal.parse(text);
        if (isAllowed(value)) return value;
        throw new Error(`Expected ${expected}, or nothing to follow the data.`);
      },
    });
  }

  const lowest = limit(
    (value) => value >= 0 && value < (settings.value.highest ?? Infinity),
    'an amplitude from zero up to the highest',
  );
  const highest = limit((value) => value > (settings.value.lowest ?? 0), 'more than the lowest');
</script>

<Select {...settings.control('Scale', 'log')} options={SCALES} />
<Select {...settings.control('Colours', 'map')} options={optionsOf(SEQUENTIAL_MAPS)} />
<Field {...settings.control('Highest', 'highest')} notation={highest} placeholder="automatic" />
<Field {...settings.control('Lowest', 'lowest')} notation={lowest} placeholder="automatic" />
