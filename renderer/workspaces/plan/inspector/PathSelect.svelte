<!-- @component Chooses between built-in names and the path of a file, which joins the project. -->
<script lang="ts">
  import type { FileSummary } from '../../../../main/workbench/api/types.ts';
  import type { Option } from '../../../controls/options.ts';
  import Select from '../../../controls/Select.svelte';
  import { choosePaths } from '../../../shell/choosing.svelte.ts';
  import { linkPaths } from '../../../shell/project-actions.ts';
  import { attempt } from '../../../state/notices.svelte.ts';
  import { lastName } from '../../../state/products.ts';
  import { project } from '../../../state/project.svelte.ts';

  interface Props {
    label: string;
    /** Such as `a layout`. */
    wanted: string;
    kinds: FileSummary['kind'][];
    presets: Option<string>[];
    value: string;
    fault?: string;
    onchange: (value: string) => void;
  }

  const { label, wanted, kinds, presets, value, fault, onchange }: Props = $props();

  const options = $derived.by((): Option<string | null>[] => {
    const files = project.files
      .filter(({ summary }) => summary && kinds.includes(summary.kind))
      .map(({ paths, name }) => ({ value: paths[0], label: name }));
    const all = [...presets, ...files, { value, label: lastName(value) }];
    return [
      ...all.filter((one, at) => all.findIndex((other) => other.value === one.value) === at),
      { value: null, label: `Choose ${wanted}…` },
    ];
  });

  async function browse(): Promise<void> {
    const [path] = await choosePaths({ title: `Choose ${wanted}`, kind: 'files' });
    if (path) onchange((await linkPaths([path])).paths[0]);
  }
</script>

<Select
  {label}
  {options}
  {value}
  {fault}
  onchange={(choice) => (choice === null ? attempt(browse) : onchange(choice))}
/>
