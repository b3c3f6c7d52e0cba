import { SECONDS_PER_DAY } from '../../../notation/times.ts';
import type { Axis } from '../../../plots/scales.ts';

const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');

/** Counts days from the first date. It marks months, or days once they have room. */
export function dateAxis(dates: string[]): Axis {
  return {
    label: 'Date on which the night begins',
    range: [-0.5, Math.max(1, dates.length) - 0.5],
    ticks([low, high], count) {
      const step = [1, 2, 5, 15].find((days) => days * count >= high - low) ?? 31;
      return dates.flatMap((date, value) => {
        const [, month, day] = date.split('-').map(Number);
        const label = step === 31 ? MONTHS[month - 1] : `${day} ${MONTHS[month - 1]}`;
        return (day - 1) % step === 0 && value >= low && value <= high ? [{ value, label }] : [];
      });
    },
  };
}

/** The runs of usable slots, in seconds from the start of each day. */
export function* stretchesOf(
  usable: ArrayLike<number>,
  slotSeconds: number,
): Generator<{ day: number; from: number; to: number }> {
  const perDay = SECONDS_PER_DAY / slotSeconds;
  for (let slot = 0; slot < usable.length; slot++) {
    if (!usable[slot]) continue;
    const [day, first] = [Math.floor(slot / perDay), slot % perDay];
    while ((slot + 1) % perDay !== 0 && usable[slot + 1]) slot++;
    yield { day, from: first * slotSeconds, to: ((slot % perDay) + 1) * slotSeconds };
  }
}
