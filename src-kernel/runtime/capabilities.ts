const meanings = {
  data64: '64-bit numbers',
  interrupt: 'stopping a running kernel from another thread',
} as const;

/** What one back end has and the other lacks. */
export type Capability = keyof typeof meanings;

export function lacking(capability: Capability): string {
  return `This needs the capability '${capability}' (${meanings[capability]}), which only the CPU back end has.`;
}

export class CapabilityError extends Error {
  override readonly name = 'CapabilityError';

  constructor(readonly capability: Capability) {
    super(lacking(capability));
  }
}
