<script lang="ts">
  import Field from '../../controls/Field.svelte';
  import Section from '../../controls/Section.svelte';
  import Select from '../../controls/Select.svelte';
  import Slider from '../../controls/Slider.svelte';
  import { frequency, length } from '../../notation/quantities.ts';
  import { draft, looks } from './design.svelte.ts';

  const WEIGHTINGS: { value: 'natural' | 'uniform'; label: string }[] = [
    { value: 'natural', label: 'Natural' },
    { value: 'uniform', label: 'Uniform' },
  ];

  const degrees = (angle: number): string => `${angle}°`;
</script>

<Section title="Beam and shadowing">
  <Slider
    label="Azimuth"
    value={looks.value.azimuthDeg}
    least={0}
    greatest={360}
    step={1}
    format={degrees}
    oninput={(azimuthDeg) => looks.set({ azimuthDeg })}
  />
  <Slider
    label="Elevation"
    value={looks.value.elevationDeg}
    least={1}
    greatest={90}
    step={1}
    format={degrees}
    oninput={(elevationDeg) => looks.set({ elevationDeg })}
  />
  <Slider
    label="Track"
    value={draft.value.hours}
    least={0}
    greatest={24}
    step={0.5}
    format={(hours) => `${hours} h`}
    oninput={(hours) => draft.set({ hours })}
  />
  <Field {...draft.control('Frequency', 'frequency')} notation={frequency} />
  <Select {...looks.control('Weighting', 'weighting')} options={WEIGHTINGS} />
</Section>
<Section title="Redundancy">
  <Field {...looks.control('Tolerance', 'tolerance')} notation={length} />
</Section>
