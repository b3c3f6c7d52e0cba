import type telescopeView from '../../../main/workbench/views/plan-telescope.view.ts';
import type tracksView from '../../../main/workbench/views/plan-tracks.view.ts';
import { SECONDS_PER_DAY } from '../../notation/times.ts';
import type { Range } from '../../plots/scales.ts';
import { ViewResult } from '../../state/view-result.svelte.ts';
import { Clock, spanOf } from './clock.ts';
import { plans, view } from './plans.svelte.ts';

export type Tracks = Awaited<ReturnType<typeof tracksView.compute>>;

/** Tracks are drawn for no more of a long plan than this. */
export const MOST_DAYS = 10;

/** What every tab knows of the plan. Make one while a component is being set up. */
export class PlanScene {
  /** A day at least, with room to drag either end. It holds still during a drag. */
  readonly range = $derived.by((): Range => {
    const { start, end } = spanOf(plans.settled);
    const length = Math.min(end - start, MOST_DAYS * SECONDS_PER_DAY);
    const margin = Math.max(length / 12, (SECONDS_PER_DAY - length) / 2);
    return [start - margin, start + length + margin];
  });

  readonly telescope = new ViewResult<typeof telescopeView>('plan-telescope', () => {
    const { telescope, site, layoutFrame } = plans.current;
    return { telescope, site, layoutFrame };
  });

  readonly tracks = new ViewResult<typeof tracksView>('plan-tracks', () => ({
    plan: plans.current,
    range: this.range,
    source: plans.source,
  }));

  readonly clock = $derived.by(() => {
    const { value } = this.tracks;
    if (!value) return new Clock('utc');
    return new Clock(view.value.clock, value.timeZone, [value.seconds[0], value.startLstHours]);
  });

  /** Shown in place of a picture. */
  readonly message = $derived(
    this.tracks.error?.replace(/^plan\.[\w.]+: expected/gm, 'Expected') ??
      (plans.target ? undefined : 'Add a target by its name or its coordinates.'),
  );

  /** What the plan's schema says of one setting. */
  faultOf(key: string): string | undefined {
    const fault = new RegExp(`^plan\\.${key}[\\w.]*: (.*)`, 'm').exec(this.tracks.error ?? '')?.[1];
    return fault && `${fault[0].toUpperCase()}${fault.slice(1)}.`;
  }
}
