import { BufferAttribute, BufferGeometry, Group, Points, ShaderMaterial } from 'three';
import type { ShadedParticles } from '../engine/protocol';
import { CASTER_LAYER, lightingShader, SHADOW_SIZE, type Lighting } from './lighting';

/** How wet each preset looks. Those not named are matte, and vary from grain to grain. */
const glosses: Readonly<Record<string, number>> = { water: 1, elastic: 0.7, snow: 0.15 };

/** Sizes a point so that it covers its ball, and no less than a pixel or so. */
const placement = /* glsl */ `
  uniform float radius;
  uniform float height;

  void place() {
    gl_Position = projectionMatrix * viewMatrix * vec4(position, 1.0);
    gl_PointSize = max(radius * projectionMatrix[1][1] * height / gl_Position.w, 1.6);
  }
`;

const vertexShader = /* glsl */ `
  ${lightingShader}
  ${placement}
  attribute vec3 tint;
  attribute vec4 shading;
  attribute vec2 finish;
  flat varying vec4 vAlbedo;
  flat varying vec4 vBody;
  flat varying vec4 vEye;
  flat varying vec3 vDepth;

  void main() {
    place();
    float lit = keyVisibility(position + radius * (2.5 * keyDirection + 1.5 * shading.xyz) + shadowTexel * keyDirection,
      1.5 + radius / shadowTexel);
    float grain = 1.0 + 0.3 * (finish.y - 0.5) * (1.0 - finish.x);
    vAlbedo = vec4(pow(tint, vec3(2.2)) * grain, finish.x);
    // The smaller a ball is on the screen, the more it is lit as part of its body, which calms the noise.
    vBody = vec4(shading.xyz * mix(3.0, 0.7, smoothstep(3.0, 28.0, gl_PointSize)), shading.w);
    vEye = vec4(towardsEye(position), lit);
    vec4 front = projectionMatrix * viewMatrix * vec4(position + radius * vEye.xyz, 1.0);
    float depth = gl_Position.z / gl_Position.w;
    vDepth = vec3(0.5 + 0.5 * depth, 0.5 * (front.z / front.w - depth), gl_PointSize);
  }
`;

const fragmentShader = /* glsl */ `
  ${lightingShader}
  flat varying vec4 vAlbedo;
  flat varying vec4 vBody;
  flat varying vec4 vEye;
  flat varying vec3 vDepth;

  void main() {
    vec2 disc = vec2(2.0, -2.0) * (gl_PointCoord - 0.5);
    float squared = dot(disc, disc);
    if (squared > 1.0) discard;
    float bulge = sqrt(1.0 - squared);
    vec3 ball = vec3(disc, 0.0) * mat3(viewMatrix) + bulge * vEye.xyz;
    float open = vBody.w * mix(1.0, 0.6 + 0.4 * bulge, smoothstep(3.0, 14.0, vDepth.z));
    vec3 color = shade(vAlbedo.rgb, normalize(ball + vBody.xyz), vEye.xyz, vEye.w, open, vAlbedo.a);
    gl_FragColor = linearToOutputTexel(vec4(color, 1.0));
    gl_FragDepth = vDepth.x + bulge * vDepth.y;
  }
`;

const casterShaders = {
  vertexShader: `${placement} void main() { place(); }`,
  fragmentShader: 'void main() { if (length(gl_PointCoord - 0.5) > 0.5) discard; gl_FragColor = vec4(0.0); }',
};

/** For each particle, its gloss and a number that is its own for life. */
function finishOf({ frame }: ShadedParticles): Uint8Array {
  const gloss = frame.materials.map(({ preset }) => 255 * (glosses[preset] ?? 0));
  const finish = new Uint8Array(2 * frame.count);
  for (let p = 0; p < frame.count; p++) {
    finish[2 * p] = gloss[frame.material[p]];
    finish[2 * p + 1] = Math.imul(frame.id[p] ^ (frame.id[p] >> 5), 0x9e3779b1) >>> 24;
  }
  return finish;
}

/** Particles as ray-shaded balls: one point each, with true depth, so that they meet each other and colliders. */
export class ParticleCloud extends Group {
  private readonly radius = { value: 1 };
  private readonly balls: Points<BufferGeometry, ShaderMaterial>;
  private readonly casters: Points<BufferGeometry, ShaderMaterial>;
  private shown?: { particles: ShadedParticles; colors: Uint8Array };

  /** `height` is the canvas's, in pixels. */
  constructor(lighting: Lighting, height: { value: number }) {
    super();
    const { radius } = this;
    const uniforms = { ...lighting.uniforms, radius, height };
    this.balls = new Points(
      new BufferGeometry(),
      new ShaderMaterial({ vertexShader, fragmentShader, uniforms }),
    );
    this.casters = new Points(
      this.balls.geometry,
      new ShaderMaterial({
        ...casterShaders,
        colorWrite: false,
        uniforms: { radius, height: { value: SHADOW_SIZE } },
      }),
    );
    this.casters.layers.set(CASTER_LAYER);
    this.balls.frustumCulled = this.casters.frustumCulled = false;
    this.add(this.balls, this.casters);
  }

  show(particles: ShadedParticles, colors: Uint8Array): void {
    if (this.shown?.particles === particles && this.shown.colors === colors) return;
    this.shown = { particles, colors };
    this.balls.geometry.dispose();
    this.balls.geometry = this.casters.geometry = new BufferGeometry()
      .setAttribute('position', new BufferAttribute(particles.frame.position, 3))
      .setAttribute('tint', new BufferAttribute(colors, 3, true))
      .setAttribute('shading', new BufferAttribute(particles.shading, 4, true))
      .setAttribute('finish', new BufferAttribute(finishOf(particles), 2, true));
    this.radius.value = particles.frame.radius;
  }

  /** Keeps the materials, whose shaders are slow to compile again. */
  empty(): void {
    this.shown = undefined;
    this.balls.geometry.dispose();
    this.balls.geometry = this.casters.geometry = new BufferGeometry().setDrawRange(0, 0);
  }
}
