import type { ElementType, GridField, Session, SessionKernel } from '../../src-kernel';
import { InputError } from '../errors';
import type { ParticleFrame } from '../simulation/frame';

export interface FieldSpec {
  readonly node: string;
  /** What code calls it. */
  readonly name: string;
  /** Bits are packed 32 to a word, along the last axis. */
  readonly type: ElementType | 'bit';
  readonly shape: readonly number[];
  /** As a picture, the number that is white. Absent if its elements are not colours. */
  readonly white?: number;
}

/** The mouse and the keys, in live mode. */
export interface Controls {
  /** From 0 to 1 across the picture, from its lower left. */
  readonly mouse: readonly [number, number];
  /** 1 for the left button, plus 2 for the right. */
  readonly buttons: number;
  readonly keys: readonly string[];
}

export const idleControls: Controls = { mouse: [0.5, 0.5], buttons: 0, keys: [] };

export interface Moment extends Controls {
  readonly frame: number;
  readonly first: boolean;
  readonly substep: number;
  readonly time: number;
  readonly dt: number;
}

/** What steps work with on a device. */
export interface Bench {
  readonly session: Session;
  field(spec: FieldSpec): GridField;
  /** A second field like it, which no other step sees. */
  twin(spec: FieldSpec): GridField;
  /** Lists a kernel for the code panel. */
  register(node: string, name: string, kernel: SessionKernel): void;
  /** Makes steps into one action that runs them in order, and blames a failure on its node. */
  open(steps: readonly Step[]): Action;
  /** Throws if the frame is no longer wanted. */
  listen(): Promise<void>;
}

export type Action = (moment: Moment) => Promise<unknown>;

/** What one node does to the fields. */
export interface Step {
  readonly node: string;
  /** For a solver: the nodes whose steps it runs itself. A frame then depends on the one before. */
  readonly encloses?: readonly string[];
  open(bench: Bench): Action;
}

/** Fields, and the steps that fill them at each frame. */
export interface Network {
  readonly specs: readonly FieldSpec[];
  readonly steps: readonly Step[];
  /** The one that is shown: that of the first wire, unless the node makes its own. */
  readonly current: FieldSpec;
}

/** Reads what is to be seen, once the steps have run. */
export type Reading = (moment: Moment) => Promise<Partial<ParticleFrame>>;

export interface ShownNetwork extends Network {
  readonly fps: number;
  readonly startFrame: number;
  show(bench: Bench): Reading;
}

const unique = <T>(items: readonly T[], key: (item: T) => unknown): T[] => [
  ...new Map(items.map((item) => [key(item), item])).values(),
];

/** What the wires share is there once. */
export function joinNetworks(networks: readonly Network[]): Network {
  const specs = unique(
    networks.flatMap((network) => network.specs),
    ({ node, name }) => `${node} ${name}`,
  );
  for (const spec of specs) {
    const other = specs.find(({ name }) => name === spec.name)!;
    if (other !== spec)
      throw new InputError(`"${other.node}" and "${spec.node}" both make a field ${spec.name}. Rename one.`);
  }
  const steps = unique(
    networks.flatMap((network) => network.steps),
    ({ node }) => node,
  );
  const enclosed = new Set(steps.flatMap(({ encloses }) => encloses ?? []));
  return { specs, steps: steps.filter(({ node }) => !enclosed.has(node)), current: networks[0].current };
}

export function withStep(network: Network, step: Step, made?: FieldSpec): Network {
  return joinNetworks([
    { ...network, current: made ?? network.current },
    { specs: made ? [made] : [], steps: [step], current: network.current },
  ]);
}

/** Whether each frame depends on the one before. */
export const carries = ({ steps }: Network): boolean => steps.some(({ encloses }) => encloses);

/** A node's id, as code can write it. */
export function fieldName(node: string): string {
  return node.replace(/\W/g, '_').replace(/^\d/, '_$&');
}
