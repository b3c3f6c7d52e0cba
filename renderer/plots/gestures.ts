import type { Attachment } from 'svelte/attachments';

export type Pixel = [x: number, y: number];

/** Follows a drag. It is given nowhere if the drag is given up. */
export type Hold<Place> = (to: Place | undefined, isDone: boolean) => void;

export interface Gestures {
  hover(at: Pixel | undefined): void;
  click(at: Pixel): void;
  /** Stretches the view by `factor` about a pixel, then drags it. Shift asks for a plain pan. */
  move(factor: number, about: Pixel, shift: Pixel, pans?: boolean): void;
  /** Follows a box that is being dragged out, or is given up. Without it, a drag pans. */
  box?(): ((corners: [Pixel, Pixel] | undefined, isDone: boolean) => void) | undefined;
  /** Takes hold of what is under a press, ahead of a box or a pan. */
  grab?(at: Pixel): Hold<Pixel> | undefined;
  reset(): void;
  /** An arrow key, as a step rightwards and downwards. Without it, arrows pan. */
  step(): ((step: Pixel) => void) | undefined;
}

/** A press that moves less than this many pixels is a click. */
const CLICK_SLOP = 4;
const KEY_PAN = 40;

const ARROWS: Partial<Record<string, Pixel>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
const ZOOM_KEYS: Partial<Record<string, number>> = { '+': 0.8, '=': 0.8, '-': 1.25 };

function pixelOf(event: MouseEvent, element: Element): Pixel {
  const { left, top } = element.getBoundingClientRect();
  return [event.clientX - left, event.clientY - top];
}

function pressKey(event: KeyboardEvent, element: Element, gestures: Gestures): void {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const middle: Pixel = [element.clientWidth / 2, element.clientHeight / 2];
  const [arrow, factor, step] = [ARROWS[event.key], ZOOM_KEYS[event.key], gestures.step()];
  if (arrow && step && !event.shiftKey) step(arrow);
  else if (arrow)
    gestures.move(1, middle, [-KEY_PAN * arrow[0], -KEY_PAN * arrow[1]], event.shiftKey);
  else if (factor) gestures.move(factor, middle, [0, 0]);
  else if (event.key === '0') gestures.reset();
  else return;
  event.preventDefault();
}

/** Wheel zoom, drag pan and double-click reset, and the same from the keyboard. */
export function plotGestures(gestures: Gestures): Attachment<HTMLElement> {
  return (element) => {
    const listening = new AbortController();
    const on = <Name extends keyof HTMLElementEventMap>(
      name: Name,
      listener: (event: HTMLElementEventMap[Name]) => void,
    ): void => element.addEventListener(name, listener, { signal: listening.signal });
    let press: { start: Pixel; last: Pixel; isDrag: boolean; isBox: boolean } | undefined;
    let hold: Hold<Pixel> | undefined;
    const giveUp = (): void => {
      if (press) hold?.(undefined, true);
      if (press?.isBox) gestures.box?.()?.(undefined, false);
      press = undefined;
    };

    on('pointerdown', (event) => {
      if (event.button !== 0) return;
      const start = pixelOf(event, element);
      hold = event.shiftKey ? undefined : gestures.grab?.(start);
      press = {
        start,
        last: start,
        isDrag: false,
        isBox: !event.shiftKey && Boolean(gestures.box?.()),
      };
      element.setPointerCapture(event.pointerId);
    });
    on('pointermove', (event) => {
      const at = pixelOf(event, element);
      if (!press) return gestures.hover(at);
      const shift: Pixel = [at[0] - press.last[0], at[1] - press.last[1]];
      press.isDrag ||= Math.hypot(...shift) > CLICK_SLOP;
      if (!press.isDrag) return;
      if (hold) hold(at, false);
      else if (press.isBox) gestures.box?.()?.([press.start, at], false);
      else gestures.move(1, press.start, shift, event.shiftKey);
      press.last = at;
    });
    on('pointerup', () => {
      if (press && !press.isDrag) gestures.click(press.start);
      else if (press && hold) hold(press.last, true);
      else if (press?.isBox) gestures.box?.()?.([press.start, press.last], true);
      press = undefined;
    });
    on('pointercancel', giveUp);
    on('pointerleave', () => gestures.hover(undefined));
    on('dblclick', () => gestures.reset());
    on('wheel', (event) => {
      event.preventDefault();
      const pixels = event.deltaMode === 0 ? event.deltaY : 30 * event.deltaY;
      gestures.move(Math.exp(pixels / 500), pixelOf(event, element), [0, 0]);
    });
    on('keydown', (event) =>
      event.key === 'Escape' ? giveUp() : pressKey(event, element, gestures),
    );
    return () => listening.abort();
  };
}
