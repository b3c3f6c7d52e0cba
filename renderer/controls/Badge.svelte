<script lang="ts" module>
  export type Tone = 'good' | 'accent' | 'warning' | 'danger' | 'muted';
</script>

<script lang="ts">
  const { text, tone }: { text: string; tone: Tone } = $props();
</script>

<span style:color="var(--{tone})">{text}</span>

<style>
  span {
    margin-right: 4px;
    font-weight: 500;

    &::before {
      content: '';
      display: inline-block;
      width: 7px;
      height: 7px;
      margin-right: 6px;
      border-radius: 50%;
      background: currentColor;
    }
  }
</style>
