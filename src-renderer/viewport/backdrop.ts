import {
  BufferAttribute,
  BufferGeometry,
  Color,
  DoubleSide,
  Group,
  Mesh,
  PlaneGeometry,
  ShaderMaterial,
  Vector3,
} from 'three';
import { lightingShader, type Lighting } from './lighting';
import { token } from './palette';

const skyShaders = {
  vertexShader: /* glsl */ `
    varying vec2 vPlace;
    void main() {
      vPlace = position.xy;
      gl_Position = vec4(position.xy, 1.0, 1.0);
    }
  `,
  // The dither hides the bands that a dark gradient has in eight bits.
  fragmentShader: /* glsl */ `
    uniform vec3 middle;
    uniform vec3 edge;
    varying vec2 vPlace;
    void main() {
      vec2 away = vPlace * vec2(0.5, 0.62) - vec2(0.0, 0.12);
      float dither = fract(dot(gl_FragCoord.xy, vec2(0.7548777, 0.5698403))) - 0.5;
      gl_FragColor = vec4(mix(middle, edge, min(dot(away, away) * 1.4, 1.0)) + dither / 255.0, 1.0);
    }
  `,
};

const groundShaders = {
  vertexShader: /* glsl */ `
    uniform vec3 across;
    uniform vec3 along;
    uniform vec3 focus;
    uniform float reach;
    varying vec3 vPoint;
    varying vec2 vShare;
    void main() {
      vShare = 2.0 * position.xy;
      vPoint = across * (dot(focus, across) + reach * vShare.x) + along * (dot(focus, along) + reach * vShare.y);
      gl_Position = projectionMatrix * viewMatrix * vec4(vPoint, 1.0);
    }
  `,
  fragmentShader: /* glsl */ `
    ${lightingShader}
    uniform vec3 across;
    uniform vec3 along;
    uniform vec3 acrossColor;
    uniform vec3 alongColor;
    uniform float spacing;
    uniform float minorStrength;
    uniform float shadowed;
    varying vec3 vPoint;
    varying vec2 vShare;

    float lines(vec2 place, vec2 pixel, float apart) {
      vec2 cover = 1.0 - min(abs(fract(place / apart + 0.5) - 0.5) * apart / pixel, 1.0);
      // Lines closer than a few pixels would shimmer.
      cover *= 1.0 - smoothstep(0.08, 0.3, pixel / apart);
      return max(cover.x, cover.y);
    }

    void main() {
      vec2 place = vec2(dot(vPoint, across), dot(vPoint, along));
      vec2 pixel = fwidth(place);
      float fade = 1.0 - smoothstep(0.15, 1.0, length(vShare));
      float grid = max(0.075 * minorStrength * lines(place, pixel, spacing), 0.15 * lines(place, pixel, 10.0 * spacing));
      vec2 axis = 0.42 * (1.0 - min(abs(place) / (1.2 * pixel), 1.0));
      vec3 ink = axis.y > grid ? acrossColor : axis.x > grid ? alongColor : vec3(0.78, 0.83, 0.9);
      float alpha = max(grid, max(axis.x, axis.y)) * fade;
      float shadow = shadowed > 0.0 ? 0.42 * (1.0 - keyVisibility(vPoint + 3.0 * shadowTexel * keyDirection, 2.2)) : 0.0;
      gl_FragColor = vec4(ink * alpha * (1.0 - shadow), alpha + shadow * (1.0 - alpha));
    }
  `,
};

const axes = [new Vector3(1, 0, 0), new Vector3(0, 1, 0), new Vector3(0, 0, 1)];

/** The backdrop is mixed as it is shown, not in linear light. */
const displayed = (color: Color): Color => color.convertLinearToSRGB();

/** The sky, and an endless grid that takes shadows. */
export class Backdrop extends Group {
  private readonly axisColors = ['axis-x', 'axis-y', 'axis-z'].map((name) => displayed(token(name)));
  private readonly uniforms = {
    across: { value: axes[0] },
    along: { value: axes[2] },
    acrossColor: { value: new Color() },
    alongColor: { value: new Color() },
    focus: { value: new Vector3() },
    reach: { value: 1 },
    spacing: { value: 0.1 },
    minorStrength: { value: 1 },
    shadowed: { value: 1 },
  };
  readonly ground: Mesh;

  constructor(lighting: Lighting) {
    super();
    const cover = new BufferAttribute(new Float32Array([-1, -1, 0, 3, -1, 0, -1, 3, 0]), 3);
    const colors = {
      middle: { value: displayed(token('surface-3')) },
      edge: { value: displayed(token('surface-0')) },
    };
    const sky = new Mesh(
      new BufferGeometry().setAttribute('position', cover),
      new ShaderMaterial({ ...skyShaders, uniforms: colors, depthTest: false, depthWrite: false }),
    );
    this.ground = new Mesh(
      new PlaneGeometry(),
      new ShaderMaterial({
        ...groundShaders,
        uniforms: { ...lighting.uniforms, ...this.uniforms },
        side: DoubleSide,
        forceSinglePass: true,
        transparent: true,
        premultipliedAlpha: true,
        depthWrite: false,
      }),
    );
    for (const mesh of [sky, this.ground])
      this.add(Object.assign(mesh, { frustumCulled: false, renderOrder: -1 }));
  }

  /** Fits the grid, which faces along the axis `normal`, to a view `width` metres across. Gives its spacing. */
  follow(focus: Vector3, width: number, normal: number, floored: boolean): number {
    const { uniforms } = this;
    const [across, along] = [0, 1, 2].filter((axis) => axis !== normal);
    [uniforms.across.value, uniforms.acrossColor.value] = [axes[across], this.axisColors[across]];
    [uniforms.along.value, uniforms.alongColor.value] = [axes[along], this.axisColors[along]];
    const level = Math.log10(width / 9);
    uniforms.spacing.value = 10 ** Math.floor(level);
    uniforms.minorStrength.value = Math.min(2.5 * (1 + Math.floor(level) - level), 1);
    uniforms.focus.value.copy(focus);
    uniforms.reach.value = 1.6 * width;
    // A floor takes the shadows itself.
    uniforms.shadowed.value = Number(normal === 1 && !floored);
    return uniforms.spacing.value;
  }
}
