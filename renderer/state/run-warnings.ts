import type { RunDetail } from '../../main/workbench/api/types.ts';
import { notices } from './notices.svelte.ts';

export function reportWarnings({ log }: RunDetail): void {
  const warnings = log.filter(({ level }) => level === 'warning').map(({ message }) => message);
  if (warnings.length > 0) notices.add(warnings.join('\n'), 'warning');
}
