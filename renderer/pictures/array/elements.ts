import {
  BoxGeometry,
  type BufferGeometry,
  Color,
  CylinderGeometry,
  DirectionalLight,
  DoubleSide,
  HemisphereLight,
  InstancedMesh,
  LatheGeometry,
  Matrix4,
  MeshLambertMaterial,
  OrthographicCamera,
  Scene,
  TorusGeometry,
  Vector2,
  Vector3,
  WebGLRenderer,
} from 'three';
import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js';
import type { PlacedAntenna } from '../../../main/workbench/views/outline.view.ts';
import type { Painter } from '../../plots/painter.ts';
import type { Projection } from './camera.ts';

export interface Element extends PlacedAntenna {
  /** In metres: its diameter, or a stand-in where that is unknown. */
  size: number;
}

const FOCAL_RATIO = 0.34;
/** Across fewer pixels than this, feeds and dipoles cannot be seen. */
const DETAIL_PIXELS = 22;

/** A paraboloid of unit diameter that faces up, with its feed at the focus. */
function dishGeometry(isDetailed: boolean): BufferGeometry {
  const profile = (isDetailed ? [0, 0.1, 0.2, 0.3, 0.4, 0.5] : [0, 0.5]).map(
    (radius) => new Vector2(radius, radius ** 2 / (4 * FOCAL_RATIO)),
  );
  if (!isDetailed) return new LatheGeometry(profile, 14).rotateX(Math.PI / 2);
  const mast = new CylinderGeometry(0.006, 0.006, FOCAL_RATIO, 4).translate(0, FOCAL_RATIO / 2, 0);
  const rim = new TorusGeometry(0.5, 0.011, 4, 32)
    .rotateX(Math.PI / 2)
    .translate(0, 0.25 / (4 * FOCAL_RATIO), 0);
  const feed = new CylinderGeometry(0.035, 0.05, 0.05, 8).translate(0, FOCAL_RATIO, 0);
  return mergeGeometries([new LatheGeometry(profile, 32), rim, mast, feed]).rotateX(Math.PI / 2);
}

/** A ground screen of unit side, under four rows of four crossed dipoles. */
function tileGeometry(isDetailed: boolean): BufferGeometry {
  const screen = new BoxGeometry(1, 1, 0.01);
  if (!isDetailed) return screen;
  const places = [-0.375, -0.125, 0.125, 0.375];
  const dipoles = places.flatMap((east) =>
    places.flatMap((north) =>
      [new BoxGeometry(0.17, 0.012, 0.09), new BoxGeometry(0.012, 0.17, 0.09)].map((arm) =>
        arm.translate(east, north, 0.055),
      ),
    ),
  );
  return mergeGeometries([screen, ...dipoles]);
}

/** Draws dishes and tiles to scale. */
export interface ElementRenderer {
  draw(painter: Painter, projection: Projection, elements: Element[], colours: string[]): void;
  dispose(): void;
}

function litScene(): Scene {
  const sky = new HemisphereLight(0xffffff, 0x30343c, 1);
  const sun = new DirectionalLight(0xffffff, 2.6);
  sky.position.set(0, 0, 1);
  sun.position.set(-1, 0.35, 0.9);
  return new Scene().add(sky, sun);
}

function cameraOf(
  { box, target, axes, metresPerPixel }: Projection,
  elements: Element[],
): OrthographicCamera {
  const [across, up] = [box.width, box.height].map((pixels) => (pixels * metresPerPixel) / 2);
  const centre = new Vector3(...target);
  const depth = elements.reduce(
    (most, { eastNorthUp, size }) =>
      Math.max(most, centre.distanceTo(new Vector3(...eastNorthUp)) + size),
    1,
  );
  const camera = new OrthographicCamera(-across, across, up, -up, -depth, depth);
  const [x, y, z] = axes.map((axis) => new Vector3(...axis));
  camera.setRotationFromMatrix(new Matrix4().makeBasis(x, y, z));
  camera.position.copy(centre);
  return camera;
}

/**
 * Undefined without WebGL2.
 *
 * @param onlost told if the driver takes the context away, when a new renderer is needed
 */
export function createElementRenderer(onlost: () => void): ElementRenderer | undefined {
  const canvas = document.createElement('canvas');
  const context = canvas.getContext('webgl2', { antialias: true });
  if (!context) return undefined;
  const renderer = new WebGLRenderer({ canvas, context, alpha: true });
  renderer.setClearAlpha(0);
  canvas.addEventListener('webglcontextlost', onlost);
  const geometries = [false, true].flatMap((isDetailed) => [
    dishGeometry(isDetailed),
    tileGeometry(isDetailed),
  ]);
  const material = new MeshLambertMaterial({ side: DoubleSide });
  const scene = litScene();

  function meshesOf(
    elements: Element[],
    colours: string[],
    metresPerPixel: number,
  ): InstancedMesh[] {
    const kindOf = ({ isTile, size }: Element): number =>
      Number(isTile) + (size / metresPerPixel < DETAIL_PIXELS ? 0 : 2);
    return geometries.flatMap((geometry, kind) => {
      const members = [...elements.keys()].filter((index) => kindOf(elements[index]) === kind);
      if (members.length === 0) return [];
      const mesh = new InstancedMesh(geometry, material, members.length);
      members.forEach((index, instance) => {
        const { size, eastNorthUp } = elements[index];
        mesh.setMatrixAt(
          instance,
          new Matrix4().makeScale(size, size, size).setPosition(...eastNorthUp),
        );
        mesh.setColorAt(instance, new Color(colours[index]));
      });
      return [mesh];
    });
  }

  return {
    draw(painter, projection, elements, colours) {
      if (elements.length === 0) return;
      const { box } = projection;
      const [width, height] = [box.width, box.height].map((side) =>
        Math.round(side * painter.ratio),
      );
      if (canvas.width !== width || canvas.height !== height)
        renderer.setSize(width, height, false);
      const meshes = meshesOf(elements, colours, projection.metresPerPixel);
      renderer.render(scene.add(...meshes), cameraOf(projection, elements));
      painter.image(canvas, box);
      for (const mesh of meshes) mesh.removeFromParent().dispose();
    },
    dispose() {
      canvas.removeEventListener('webglcontextlost', onlost);
      for (const resource of [...geometries, material, renderer]) resource.dispose();
      renderer.forceContextLoss();
    },
  };
}
