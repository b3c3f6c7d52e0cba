<!-- @component Chooses between built-in options and a file of the user's, which joins the project. -->
<script lang="ts" generics="Preset extends string">
  import type { FileSummary, ProjectFile } from '../../main/workbench/api/types.ts';
  import type { Option } from '../controls/options.ts';
  import Select from '../controls/Select.svelte';
  import { choosePaths } from '../shell/choosing.svelte.ts';
  import { linkPaths } from '../shell/project-actions.ts';
  import { attempt } from '../state/notices.svelte.ts';
  import { project } from '../state/project.svelte.ts';

  interface Props {
    label: string;
    /** Such as `a layout`. */
    wanted: string;
    /** Which of the project's files are offered. */
    accepts: (summary: FileSummary) => boolean;
    presets: Option<Preset>[];
    preset: Preset;
    fileId: number | null;
    fault?: string;
    onpreset: (preset: Preset) => void;
    onfile: (file: ProjectFile) => void;
  }

  const { label, wanted, accepts, presets, preset, fileId, fault, onpreset, onfile }: Props =
    $props();

  const BROWSE = -1;

  const options = $derived<Option<Preset | number>[]>([
    ...presets,
    ...project.files
      .filter((file) => file.id === fileId || (file.summary && accepts(file.summary)))
      .map(({ id, name }) => ({ value: id, label: name })),
    { value: BROWSE, label: `Choose ${wanted}…` },
  ]);

  async function browse(): Promise<void> {
    const [path] = await choosePaths({ title: `Choose ${wanted}`, kind: 'files' });
    if (path) onfile(await linkPaths([path]));
  }

  function onchange(choice: Preset | number): void {
    const file = project.files.find(({ id }) => id === choice);
    if (typeof choice === 'string') onpreset(choice);
    else if (file) onfile(file);
    else attempt(browse);
  }
</script>

<Select {label} {options} {fault} {onchange} value={project.file(fileId)?.id ?? preset} />
