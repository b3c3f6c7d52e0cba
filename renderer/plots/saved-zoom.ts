import { Saved } from '../state/saved.svelte.ts';

/**
 * A zoom or a camera that the project keeps. It belongs to one scene, such as a dataset, and gives
 * way to `initial` when the scene changes.
 */
export function savedZoom<Zoom>(key: string, initial: Zoom, scene: () => unknown): { value: Zoom } {
  return zoomIn(new Saved(key, { scene: '', zoom: initial }), initial, scene);
}

interface Zoomed<Zoom> {
  scene: string;
  zoom: Zoom;
}

/** The same, kept among other settings. */
export function zoomIn<Zoom>(
  saved: { value: Zoomed<Zoom>; set(change: NoInfer<Zoomed<Zoom>>): void },
  initial: Zoom,
  scene: () => unknown,
): { value: Zoom } {
  return {
    get value() {
      return saved.value.scene === JSON.stringify(scene()) ? saved.value.zoom : initial;
    },
    set value(zoom) {
      saved.set({ scene: JSON.stringify(scene()), zoom });
    },
  };
}
