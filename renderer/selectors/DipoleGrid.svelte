<!-- @component An MWA tile's dipoles as seen from above, north up. A cleared one is dead. -->
<script lang="ts">
  interface Props {
    /** [east-west, north-south][dipole] */
    amplitudes?: number[];
    onchange: (amplitudes: number[]) => void;
  }

  const DIPOLE_COUNT = 16;

  const { amplitudes = new Array<number>(2 * DIPOLE_COUNT).fill(1), onchange }: Props = $props();
</script>

<div class="tile">
  <span class="muted">Live dipoles</span>
  {#each ['E–W', 'N–S'] as way, half (way)}
    <div role="group" aria-label="{way} dipoles">
      {#each { length: DIPOLE_COUNT }, dipole}
        {@const at = half * DIPOLE_COUNT + dipole}
        <input
          type="checkbox"
          aria-label="{way} dipole {dipole + 1}"
          checked={amplitudes[at] > 0}
          onchange={({ currentTarget }) =>
            onchange(amplitudes.with(at, Number(currentTarget.checked)))}
        />
      {/each}
      <small class="muted">{way}</small>
    </div>
  {/each}
</div>

<style>
  .tile {
    display: grid;
    grid-template-columns: 84px 1fr 1fr;
    gap: 8px;
    font-size: 12px;
  }

  [role='group'] {
    display: grid;
    grid-template-columns: repeat(4, 15px);
    gap: 3px;
  }

  input {
    width: 15px;
    height: 15px;
    margin: 0;
  }

  small {
    grid-column: 1 / -1;
    text-align: center;
  }
</style>
