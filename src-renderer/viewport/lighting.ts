import {
  DepthTexture,
  LessEqualCompare,
  LinearFilter,
  Matrix4,
  OrthographicCamera,
  RedFormat,
  Vector3,
  WebGLRenderTarget,
  type Camera,
  type Object3D,
  type Sphere,
  type WebGLRenderer,
} from 'three';

export const SHADOW_SIZE = 1024;

/** Objects on this layer are seen by the key light alone. */
export const CASTER_LAYER = 1;

const studioKey = new Vector3(-0.45, 0.8, 0.42).normalize();
const headlight = new Vector3(-0.2, 0.25, 1).normalize();

/** For vertex and fragment shaders alike. All is in world space and linear colour. */
export const lightingShader = /* glsl */ `
  uniform vec3 keyDirection;
  uniform mat4 shadowMatrix;
  uniform highp sampler2DShadow shadowMap;
  uniform float shadowStrength;
  uniform float shadowTexel;

  float keyVisibility(vec3 point, float blur) {
    vec3 at = 0.5 + 0.5 * (shadowMatrix * vec4(point, 1.0)).xyz;
    if (shadowStrength == 0.0 || any(greaterThan(abs(at.xy - 0.5), vec2(0.5)))) return 1.0;
    at.z = min(at.z, 1.0);
    vec3 a = vec3(0.9, 0.35, 0.0) * blur / ${SHADOW_SIZE}.0;
    vec3 b = vec3(-a.y, a.x, 0.0);
    float lit = textureLod(shadowMap, at + a, 0.0) + textureLod(shadowMap, at - a, 0.0)
      + textureLod(shadowMap, at + b, 0.0) + textureLod(shadowMap, at - b, 0.0);
    return 0.25 * lit;
  }

  vec3 towardsEye(vec3 point) {
    return isOrthographic ? transpose(mat3(viewMatrix))[2] : normalize(cameraPosition - point);
  }

  vec3 shade(vec3 albedo, vec3 normal, vec3 eye, float lit, float open, float gloss) {
    const vec3 key = vec3(1.0, 0.95, 0.86);
    const vec3 sky = vec3(0.42, 0.47, 0.56);
    const vec3 bounce = vec3(0.17, 0.155, 0.15);
    float facing = max(dot(normal, eye), 0.0);
    float diffuse = max((dot(normal, keyDirection) + 0.15) / 1.15, 0.0) * lit;
    vec3 ambient = mix(bounce, sky, 0.5 + 0.5 * normal.y) + 0.1 * facing;
    float glint = pow(max(dot(normal, normalize(keyDirection + eye)), 0.0), 10.0 + 50.0 * gloss);
    float rim = (1.0 - facing) * (1.0 - facing) * (1.0 - facing);
    vec3 color = albedo * (key * diffuse * mix(open, 1.0, 0.5) + ambient * open)
      + (0.03 + 0.6 * gloss) * (key * glint * lit + 0.4 * sky * rim * open);
    // A soft shoulder keeps the form of snow, which would otherwise burn out.
    return color * inversesqrt(1.0 + 0.45 * color * color);
  }
`;

/** One key light with a shadow map, under a sky. The map is drawn again only when the scene changes. */
export class Lighting {
  private readonly map = new WebGLRenderTarget(SHADOW_SIZE, SHADOW_SIZE, {
    format: RedFormat,
    depthTexture: Object.assign(new DepthTexture(SHADOW_SIZE, SHADOW_SIZE), {
      compareFunction: LessEqualCompare,
      minFilter: LinearFilter,
      magFilter: LinearFilter,
    }),
  });
  private readonly camera = new OrthographicCamera();
  /** Whether the map must be drawn again. */
  stale = true;
  private studio = true;

  readonly uniforms = {
    keyDirection: { value: studioKey.clone() },
    shadowMatrix: { value: new Matrix4() },
    shadowMap: { value: this.map.depthTexture },
    shadowStrength: { value: 1 },
    /** In metres. */
    shadowTexel: { value: 0 },
  };

  constructor() {
    this.camera.layers.set(CASTER_LAYER);
  }

  /** Shadows are cast from within `region`. Without `studio` the light follows the eye and casts none. */
  arrange({ center, radius }: Sphere, studio: boolean, key = studioKey): void {
    const { camera, uniforms } = this;
    Object.assign(camera, {
      left: -radius,
      right: radius,
      top: radius,
      bottom: -radius,
      near: 0,
      far: 4 * radius,
    });
    camera.position.copy(center).addScaledVector(key, 2 * radius);
    camera.lookAt(center);
    camera.updateProjectionMatrix();
    camera.updateMatrixWorld();
    uniforms.shadowMatrix.value.multiplyMatrices(camera.projectionMatrix, camera.matrixWorldInverse);
    uniforms.shadowTexel.value = (2 * radius) / SHADOW_SIZE;
    uniforms.shadowStrength.value = Number(studio);
    uniforms.keyDirection.value.copy(key);
    this.studio = studio;
    this.stale = true;
  }

  prepare(renderer: WebGLRenderer, scene: Object3D, eye: Camera): void {
    const direction = this.uniforms.keyDirection.value;
    if (!this.studio) direction.copy(headlight).applyQuaternion(eye.quaternion);
    if (!this.stale) return;
    this.stale = false;
    renderer.setRenderTarget(this.map);
    // Even a map that is not read must exist, or WebGL refuses to draw.
    if (this.studio) renderer.render(scene, this.camera);
    renderer.setRenderTarget(null);
  }
}
