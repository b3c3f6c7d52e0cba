<script lang="ts">
  import type { Design } from '../../../main/science/telescopes/design.ts';
  import Field from '../../controls/Field.svelte';
  import { declination, longitude } from '../../notation/angles.ts';
  import { offset } from './notations.ts';

  const { place, onchange }: { place: Design['site']; onchange: (place: Design['site']) => void } =
    $props();
</script>

<Field
  label="Latitude"
  notation={declination}
  value={place.latitude}
  onchange={(latitude) => onchange({ ...place, latitude })}
/>
<Field
  label="Longitude"
  notation={longitude}
  value={place.longitude}
  onchange={(east) => onchange({ ...place, longitude: east })}
/>
<Field
  label="Height (m)"
  notation={offset}
  value={place.height}
  onchange={(height) => onchange({ ...place, height })}
/>
