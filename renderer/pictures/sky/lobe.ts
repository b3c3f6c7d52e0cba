import {
  AmbientLight,
  BufferAttribute,
  BufferGeometry,
  Color,
  DirectionalLight,
  DoubleSide,
  Mesh,
  MeshLambertMaterial,
  OrthographicCamera,
  Scene,
  SRGBColorSpace,
  WebGLRenderer,
} from 'three';
import type { BeamPicture } from '../../../main/workbench/views/beam-pattern.view.ts';
import { colourPixels } from '../../plots/colour-maps.ts';
import type { Painter } from '../../plots/painter.ts';
import type { Projection } from '../array/camera.ts';
import { BEAM_FLOOR_DB } from './rasters.ts';

type Lobe = BeamPicture['lobe'];

/** From 0 at the floor to 1 at the peak, in decibels. */
const radiusOf = (power: number): number =>
  Math.min(1, Math.max(0, 1 - (10 * Math.log10(power)) / BEAM_FLOOR_DB || 0));

function geometryOf({ directions, power, spokeCount }: Lobe, colours: Uint32Array): BufferGeometry {
  const radii = power.map(radiusOf);
  const places = Float32Array.from(directions, (part, at) => part * radii[Math.floor(at / 3)]);
  const tints = new Float32Array(places.length);
  const corners: number[] = [];
  radii.forEach((radius, at) => {
    const pixel = colours[Math.round(radius * (colours.length - 1))];
    const [red, green, blue] = [0, 8, 16].map((shift) => ((pixel >>> shift) & 255) / 255);
    new Color().setRGB(red, green, blue, SRGBColorSpace).toArray(tints, 3 * at);
    const below = at + spokeCount;
    if (below < radii.length && (at + 1) % spokeCount > 0)
      corners.push(at, below, at + 1, at + 1, below, below + 1);
  });
  const geometry = new BufferGeometry().setIndex(corners);
  geometry.setAttribute('position', new BufferAttribute(places, 3));
  geometry.setAttribute('color', new BufferAttribute(tints, 3)).computeVertexNormals();
  return geometry;
}

/** Draws a beam as a surface whose distance from the antenna is its power in decibels. */
export class LobeRenderer {
  readonly #renderer: WebGLRenderer;
  readonly #mesh = new Mesh(
    new BufferGeometry(),
    new MeshLambertMaterial({ side: DoubleSide, vertexColors: true }),
  );
  readonly #lamp = new DirectionalLight(0xffffff, 1.9);
  readonly #scene = new Scene().add(new AmbientLight(0xffffff, 1.3), this.#lamp, this.#mesh);
  #shown?: Lobe;

  private constructor(context: WebGL2RenderingContext) {
    this.#renderer = new WebGLRenderer({ canvas: context.canvas, context, alpha: true });
    this.#renderer.setClearAlpha(0);
  }

  /** Undefined without WebGL2. */
  static create(): LobeRenderer | undefined {
    const context = document.createElement('canvas').getContext('webgl2', { antialias: true });
    return context ? new LobeRenderer(context) : undefined;
  }

  draw(
    painter: Painter,
    { box, target, axes, metresPerPixel: scale }: Projection,
    lobe: Lobe,
  ): void {
    if (lobe !== this.#shown) {
      this.#mesh.geometry.dispose();
      this.#mesh.geometry = geometryOf(lobe, colourPixels('viridis', painter.palette));
      this.#shown = lobe;
    }
    const [right, top] = [(box.width * scale) / 2, (box.height * scale) / 2];
    const camera = new OrthographicCamera(-right, right, top, -top, -4, 4);
    camera.up.fromArray(axes[1]);
    camera.lookAt(-axes[2][0], -axes[2][1], -axes[2][2]);
    camera.position.fromArray(target);
    this.#lamp.position.set(-0.5, 0.6, 1).applyQuaternion(camera.quaternion);
    this.#renderer.setSize(
      Math.round(box.width * painter.ratio),
      Math.round(box.height * painter.ratio),
      false,
    );
    this.#renderer.render(this.#scene, camera);
    painter.image(this.#renderer.domElement, box);
  }

  dispose(): void {
    for (const resource of [this.#mesh.geometry, this.#mesh.material, this.#renderer])
      resource.dispose();
    this.#renderer.forceContextLoss();
  }
}
