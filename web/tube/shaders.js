// The phosphor's passes. Light is linear until the last one.

/** Strokes in a row of the texture that holds a packet. */
export const ROW_STROKES = 512;
/** The halo's blur takes this many pairs of cells on each side. */
export const HALO_PAIRS = 8;

const PRELUDE = `#version 300 es
precision highp float;
precision highp int;
precision highp sampler2D;
precision highp usampler2D;
`;

const WHOLE_TARGET = `${PRELUDE}
void main() {
  gl_Position = vec4(gl_VertexID == 1 ? 3.0 : -1.0, gl_VertexID == 2 ? 3.0 : -1.0, 0.0, 1.0);
}`;

/** The power that the picture puts into each pixel; and in green and blue, when in the refresh, as a phasor. */
const excite = {
  // The strokes come from a texture and not from instances, which software renderers draw one by one.
  vertex: `${PRELUDE}
uniform usampler2D strokes;
uniform vec2 size, unit, origin, gain;
uniform float spot;
out vec2 place;
flat out vec4 beam;

const float REACH = 4.0;
const float TAU = 6.2831853;

uint word(int stroke, int index) {
  return texelFetch(strokes, ivec2(stroke % ${ROW_STROKES} * 3 + index, stroke / ${ROW_STROKES}), 0).r;
}

vec2 point(uint halves) {
  return origin + unit * vec2(int(halves << 16) >> 16, int(halves) >> 16);
}

void main() {
  int stroke = gl_VertexID >> 2;
  vec2 from = point(word(stroke, 0)), to = point(word(stroke, 1));
  uint rest = word(stroke, 2);
  float span = distance(from, to);
  vec2 along = span > 0.001 ? (to - from) / span : vec2(1.0, 0.0);
  // In spots from here on. A dot is a very short line.
  float reach = max(span / spot, 0.25) / 2.0;
  place = (vec2(gl_VertexID & 1, gl_VertexID >> 1 & 1) * 2.0 - 1.0) * vec2(reach + REACH, REACH);
  vec2 pixel = (from + to) / 2.0 + spot * (place.x * along + place.y * vec2(-along.y, along.x));
  gl_Position = vec4(pixel / size * 2.0 - 1.0, 0.0, 1.0);

  float power = unpackHalf2x16(rest & 0xffffu).x * ((rest & 0x10000u) == 0u ? gain.x : gain.y);
  float crest = min(power / (2.0 * reach * spot * spot * sqrt(TAU)), 60000.0);
  float phase = float(rest >> 17) * (TAU / 32768.0);
  beam = vec4(crest * vec3(1.0, cos(phase), sin(phase)), reach);
}`,
  fragment: `${PRELUDE}
in vec2 place;
flat in vec4 beam;
out vec4 power;

// The normal distribution's integral from 0, after Abramowitz and Stegun 7.1.27.
vec2 integral(vec2 x) {
  vec2 a = min(abs(x), 8.0);
  vec2 p = 1.0 + a * (0.196854 + a * (0.115194 + a * (0.000344 + a * 0.019527)));
  p *= p;
  return sign(x) * (0.5 - 0.5 / (p * p));
}

void main() {
  vec2 ends = integral(beam.w + vec2(place.x, -place.x));
  power = vec4(beam.rgb * (ends.x + ends.y) * exp(-0.5 * place.y * place.y), 0.0);
}`,
};

/** Feeds the afterglow's three exponentials, which blending has decayed, and puts the flash in alpha. */
const glow = {
  vertex: WHOLE_TARGET,
  fragment: `${PRELUDE}
uniform sampler2D power;
uniform vec3 uptake;
uniform vec2 flicker;
uniform float saturation;
out vec4 layers;

void main() {
  vec3 beam = clamp(texelFetch(power, ivec2(gl_FragCoord.xy), 0).rgb, -saturation, saturation);
  layers = max(beam.r + dot(beam.gb, flicker), 0.0) * vec4(uptake, 1.0);
}`,
};

/** The mean flash and afterglow in each of the halo's cells. */
const gather = {
  vertex: WHOLE_TARGET,
  fragment: `${PRELUDE}
uniform sampler2D layers;
uniform vec2 size;
uniform vec3 shares;
uniform float cell;
out vec4 mean;

void main() {
  vec2 corner = floor(gl_FragCoord.xy) * cell;
  vec4 sum = vec4(0.0);
  for (float y = 1.0; y < cell; y += 2.0) {
    for (float x = 1.0; x < cell; x += 2.0) sum += textureLod(layers, (corner + vec2(x, y)) / size, 0.0);
  }
  mean = vec2(sum.a, dot(sum.rgb, shares)).xyxy * (4.0 / (cell * cell));
}`,
};

/** One direction of both halos: the near one in red and green, the far one in blue and alpha. */
const blur = {
  vertex: WHOLE_TARGET,
  fragment: `${PRELUDE}
uniform sampler2D cells;
uniform vec2 size, direction, middle;
uniform vec3 taps[${HALO_PAIRS}];
out vec4 sum;

void main() {
  vec2 here = gl_FragCoord.xy / size;
  sum = textureLod(cells, here, 0.0) * middle.xxyy;
  for (int pair = 0; pair < ${HALO_PAIRS}; pair++) {
    vec2 away = direction * taps[pair].z / size;
    sum += (textureLod(cells, here + away, 0.0) + textureLod(cells, here - away, 0.0)) * taps[pair].xxyy;
  }
}`,
};

/** Mixes the layers, their halos and the glass, and maps the light to the screen's range. */
const show = {
  vertex: WHOLE_TARGET,
  fragment: `${PRELUDE}
uniform sampler2D layers, cells;
uniform vec2 extent, halo;
uniform vec3 shares, flash, afterglow, glass;
out vec4 colour;

void main() {
  vec4 direct = texelFetch(layers, ivec2(gl_FragCoord.xy), 0);
  vec4 scattered = textureLod(cells, gl_FragCoord.xy / extent, 0.0);
  vec2 lit = vec2(direct.a, dot(direct.rgb, shares)) + scattered.xy * halo.x + scattered.zw * halo.y;
  vec3 light = glass + flash * lit.x + afterglow * lit.y;
  vec3 lifted = light + light * light;
  colour = vec4(sqrt(lifted / (1.0 + lifted)), 1.0);
}`,
};

export const SHADERS = { excite, glow, gather, blur, show };
