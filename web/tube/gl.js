// The little of WebGL's bookkeeping that the phosphor needs.

/** @typedef {{texture: WebGLTexture, framebuffer: WebGLFramebuffer | null, width: number, height: number}} Target */

/**
 * A WebGL2 context that can draw into floating-point textures, or null.
 * @param {HTMLCanvasElement} canvas
 */
export function openContext(canvas) {
  const gl = canvas.getContext('webgl2', { alpha: false, antialias: false, depth: false });
  if (!gl || gl.getExtension('EXT_color_buffer_float') || gl.getExtension('EXT_color_buffer_half_float')) return gl;
  return null;
}

/** @type {boolean | undefined} */
let usable;

/** Tries on a spare canvas, because one that has had WebGL can never be a plain one. */
export function hasWebGL() {
  if (usable === undefined) {
    const gl = openContext(document.createElement('canvas'));
    gl?.getExtension('WEBGL_lose_context')?.loseContext();
    usable = gl !== null;
  }
  return usable;
}

/**
 * A texture of one level, left bound.
 * @param {WebGL2RenderingContext} gl
 * @param {number} format
 * @param {number} width
 * @param {number} height
 * @param {number} filter
 */
export function createTexture(gl, format, width, height, filter) {
  const texture = gl.createTexture();
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.texStorage2D(gl.TEXTURE_2D, 1, format, width, height);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, filter);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, filter);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, gl.CLAMP_TO_EDGE);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_T, gl.CLAMP_TO_EDGE);
  return texture;
}

/**
 * Four channels of floating-point light to draw into.
 * @param {WebGL2RenderingContext} gl
 * @param {number} width
 * @param {number} height
 * @returns {Target}
 */
export function createTarget(gl, width, height) {
  const texture = createTexture(gl, gl.RGBA16F, width, height, gl.LINEAR);
  const framebuffer = gl.createFramebuffer();
  gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
  gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0);
  return { texture, framebuffer, width, height };
}

/** A linked program, with its uniforms by name. */
export class Program {
  #gl;
  #program;
  /** @type {Map<string, {location: WebGLUniformLocation | null, type: number}>} */
  #uniforms = new Map();

  /**
   * @param {WebGL2RenderingContext} gl
   * @param {{vertex: string, fragment: string}} sources
   */
  constructor(gl, { vertex, fragment }) {
    this.#gl = gl;
    const program = gl.createProgram();
    this.#program = program;
    const logs = [vertex, fragment].map((source, index) => {
      const shader = gl.createShader(index === 0 ? gl.VERTEX_SHADER : gl.FRAGMENT_SHADER);
      if (!shader) return () => '';
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
      return () => gl.getShaderInfoLog(shader);
    });
    gl.linkProgram(program);
    if (!gl.getProgramParameter(program, gl.LINK_STATUS) && !gl.isContextLost()) {
      throw new Error(`A shader did not compile: ${logs.map((log) => log()).join('')}${gl.getProgramInfoLog(program)}`);
    }
    for (let index = 0; index < gl.getProgramParameter(program, gl.ACTIVE_UNIFORMS); index++) {
      const info = gl.getActiveUniform(program, index);
      if (!info) continue;
      const location = gl.getUniformLocation(program, info.name);
      this.#uniforms.set(info.name.replace('[0]', ''), { location, type: info.type });
    }
  }

  /**
   * Makes ready to draw into `target` with these uniforms.
   * @param {Omit<Target, 'texture'>} target
   * @param {Record<string, number | number[] | WebGLTexture>} values
   */
  use(target, values) {
    const gl = this.#gl;
    gl.bindFramebuffer(gl.FRAMEBUFFER, target.framebuffer);
    gl.viewport(0, 0, target.width, target.height);
    gl.useProgram(this.#program);
    let unit = 0;
    for (const [name, { location, type }] of this.#uniforms) {
      const value = values[name];
      if (typeof value === 'number') {
        gl.uniform1f(location, value);
      } else if (Array.isArray(value)) {
        if (type === gl.FLOAT_VEC2) gl.uniform2fv(location, value);
        else gl.uniform3fv(location, value);
      } else {
        gl.activeTexture(gl.TEXTURE0 + unit);
        gl.bindTexture(gl.TEXTURE_2D, value);
        gl.uniform1i(location, unit++);
      }
    }
  }
}
