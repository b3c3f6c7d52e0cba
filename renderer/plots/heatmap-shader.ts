import { cellOfPixel, type Tile } from './cells.ts';
import { channelsOf, colourStrip } from './colour-maps.ts';
import type { ColourScale } from './frame.ts';
import type { Painter } from './painter.ts';
import type { Scales } from './scales.ts';

export const NEEDS_WEBGL =
  'This picture needs WebGL2, which is switched off or missing here. Everything else still works.';

const VERTEX = `#version 300 es
void main() {
  gl_Position = vec4(gl_VertexID == 1 ? 3.0 : -1.0, gl_VertexID == 2 ? 3.0 : -1.0, 0.0, 1.0);
}`;

const FRAGMENT = `#version 300 es
precision highp float;
uniform highp sampler2D values, flags, partly, colours;
uniform highp isampler2D columns, rows;
uniform vec2 limits;
uniform bool logarithmic, hasPartly;
uniform vec3 flagColour;
out vec4 colour;

void main() {
  ivec2 pixel = ivec2(gl_FragCoord.x, float(textureSize(rows, 0).x) - gl_FragCoord.y);
  ivec2 cell = ivec2(
    texelFetch(columns, ivec2(pixel.x, 0), 0).r,
    texelFetch(rows, ivec2(pixel.y, 0), 0).r);
  colour = vec4(0.0);
  if (cell.x < 0 || cell.y < 0) return;
  float value = texelFetch(values, cell, 0).r;
  // Some drivers optimise isnan() away.
  bool isAbsent = (floatBitsToUint(value) & 0x7fffffffu) > 0x7f800000u;
  if (texelFetch(flags, cell, 0).r > 0.0) {
    colour = vec4(flagColour, 1.0);
  } else if (!isAbsent) {
    float place = logarithmic ? log2(max(value, 1e-37)) : value;
    float level = clamp((place - limits.x) / (limits.y - limits.x), 0.0, 1.0);
    colour = texelFetch(colours, ivec2(0, round(255.0 * (1.0 - level))), 0);
    if (hasPartly && texelFetch(partly, cell, 0).r > 0.0) colour.rgb = mix(colour.rgb, flagColour, 0.65);
  }
}`;

const SAMPLERS = ['values', 'flags', 'partly', 'colours', 'columns', 'rows'] as const;

export interface HeatmapShader {
  draw(painter: Painter, scales: Scales, tile: Tile, colour: ColourScale): void;
  dispose(): void;
}

function link(gl: WebGL2RenderingContext): WebGLProgram {
  const program = gl.createProgram();
  for (const [type, source] of [
    [gl.VERTEX_SHADER, VERTEX],
    [gl.FRAGMENT_SHADER, FRAGMENT],
  ] as const) {
    const shader = gl.createShader(type);
    if (!shader) continue;
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  gl.useProgram(program);
  gl.pixelStorei(gl.UNPACK_ALIGNMENT, 1);
  SAMPLERS.forEach((name, unit) => {
    gl.activeTexture(gl.TEXTURE0 + unit);
    gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
    gl.uniform1i(gl.getUniformLocation(program, name), unit);
  });
  return program;
}

function upload(
  gl: WebGL2RenderingContext,
  name: (typeof SAMPLERS)[number],
  data: Float32Array | Uint8Array | Int32Array | HTMLCanvasElement,
  width = 1,
): void {
  gl.activeTexture(gl.TEXTURE0 + SAMPLERS.indexOf(name));
  if (data instanceof HTMLCanvasElement) {
    return gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE, data);
  }
  let [stored, format, type]: number[] = [gl.R8, gl.RED, gl.UNSIGNED_BYTE];
  if (data instanceof Float32Array) [stored, type] = [gl.R32F, gl.FLOAT];
  if (data instanceof Int32Array) [stored, format, type] = [gl.R32I, gl.RED_INTEGER, gl.INT];
  gl.texImage2D(gl.TEXTURE_2D, 0, stored, width, data.length / width, 0, format, type, data);
}

/**
 * Undefined without WebGL2.
 *
 * @param onlost told if the driver takes the context away, when a new shader is needed
 */
export function createHeatmapShader(onlost: () => void): HeatmapShader | undefined {
  const canvas = document.createElement('canvas');
  const gl = canvas.getContext('webgl2', { antialias: false, depth: false });
  if (!gl) return undefined;
  canvas.addEventListener('webglcontextlost', onlost);
  const program = link(gl);
  const uniform = (name: string): WebGLUniformLocation | null =>
    gl.getUniformLocation(program, name);
  const largest = gl.getParameter(gl.MAX_TEXTURE_SIZE) as number;
  let uploaded: Tile | undefined;
  return {
    draw(painter, { x, y, box }, tile, colour) {
      if (tile.values.length === 0) return;
      const [width, height] = [box.width, box.height].map((length) =>
        Math.min(largest, Math.round(length * painter.ratio)),
      );
      if (canvas.width !== width) canvas.width = width;
      if (canvas.height !== height) canvas.height = height;
      if (tile !== uploaded) {
        upload(gl, 'values', tile.values, tile.xEdges.length - 1);
        upload(gl, 'flags', tile.flags, tile.xEdges.length - 1);
        if (tile.partlyFlagged) upload(gl, 'partly', tile.partlyFlagged, tile.xEdges.length - 1);
        gl.uniform1i(uniform('hasPartly'), tile.partlyFlagged ? 1 : 0);
        uploaded = tile;
      }
      upload(gl, 'colours', colourStrip(colour.map, painter.palette));
      upload(gl, 'columns', cellOfPixel(tile.xEdges, x, box.left, box.width, width), width);
      upload(gl, 'rows', cellOfPixel(tile.yEdges, y, box.top, box.height, height), height);
      const flagColour = channelsOf(painter.palette.flagged).map((channel) => channel / 255);
      gl.uniform3fv(uniform('flagColour'), flagColour);
      gl.uniform2fv(uniform('limits'), colour.log ? colour.range.map(Math.log2) : colour.range);
      gl.uniform1i(uniform('logarithmic'), Number(colour.log ?? false));
      gl.viewport(0, 0, width, height);
      gl.drawArrays(gl.TRIANGLES, 0, 3);
      painter.image(canvas, box);
    },
    dispose() {
      canvas.removeEventListener('webglcontextlost', onlost);
      gl.getExtension('WEBGL_lose_context')?.loseContext();
    },
  };
}
