import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { z } from 'zod';
import { homePath } from '../../formats/files/home.ts';

export interface Area {
  x: number;
  y: number;
  width: number;
  height: number;
}

export type Placement = Partial<Area> & { isMaximised: boolean };

const FIRST_PLACEMENT: Placement = { width: 1440, height: 900, isMaximised: false };

/** Enough of the title bar to take hold of, in pixels. */
const GRIP = 40;

const whole = z.number().int();
const saved = z.object({
  x: whole,
  y: whole,
  width: whole,
  height: whole,
  isMaximised: z.boolean(),
});

const placementPath = (): string => homePath('window.json');

function canBeGripped(window: Area, screen: Area): boolean {
  const left = Math.max(window.x, screen.x);
  const right = Math.min(window.x + window.width, screen.x + screen.width);
  const isTopInView = window.y >= screen.y - GRIP && window.y <= screen.y + screen.height - GRIP;
  return right - left >= GRIP && isTopInView;
}

/** Where the window was last, unless that was on a screen that has since been unplugged. */
export function rememberedPlacement(screens: Area[]): Placement {
  try {
    const last = saved.parse(JSON.parse(readFileSync(placementPath(), 'utf8')));
    return screens.some((screen) => canBeGripped(last, screen)) ? last : FIRST_PLACEMENT;
  } catch {
    return FIRST_PLACEMENT;
  }
}

export function rememberPlacement(placement: Required<Placement>): void {
  try {
    mkdirSync(homePath(), { recursive: true });
    writeFileSync(placementPath(), JSON.stringify(placement));
  } catch {
    // The window must still close when the home folder cannot be written.
  }
}
