import { expect, it } from 'vitest';
import { ti, withLibrary } from '../kernel/library';
import { BOTH, kernelsOver, varying } from './fields';

function setUp() {
  const [x, y, loss] = [[1, 2, 3], [0, 0, 0], 0].map(varying);
  const [plain, other, order] = [ti.field(ti.f32, 3), ti.field(ti.f32, 3), ti.field(ti.i32, 3)];
  const sparse = ti.field(ti.f32, undefined, BOTH);
  ti.root.pointer(ti.i, 8).place(sparse);
  const coarse = ti.field(ti.types.quant.fixed({ bits: 8, maxValue: 8 }));
  ti.root.dense(ti.i, 3).place(new ti.BitpackedFields({ maxNumBits: 8 }).place(coarse));
  return { coarse, x, y, loss, plain, other, order, sparse };
}

/** Each line is a statement of one kernel, or a kernel of its own. The one marked `!` is to be blamed. */
// prettier-ignore
const REFUSED = [
  ['a value that it read', /overwrites a value of 'x'/, ['for (const i of x) { const old = x[i];', '!x[i] = old * old; }']],
  ['a value in an inner loop', /overwrites a value of 'y'/, ['for (const i of x) for (const _ of range(2))', '!y[i] *= x[i];']],
  ['a value that an earlier loop read', /overwrites a value of 'x'/, ['for (const i of x) y[i] = sin(x[i]);', '!for (const i of x) x[2 - i] = 0;']],
  ['an index', /overwrites a value of 'order'/, ['for (const i of x) loss[[]] += x[order[i]];', '!for (const i of x) order[i] += 1;']],
  ['a condition', /overwrites a value of 'plain'/, ['for (const i of x) if (plain[i] < 1) loss[[]] += x[i];', '!for (const i of x) plain[i] = 2;']],
  ['a shared variable', /changes a variable that an earlier parallel loop used/, ['let total = 0.0; for (const i of x) total += x[i];', 'for (const i of x) y[i] = total * x[i];', '!total = 0;']],
  ['the cells that a loop met', /changes which cells are active/, ['sparse[0] = 1; for (const i of sparse) loss[[]] += x[0];', '!sparse[5] = 1;']],
];

// prettier-ignore
const UNDIFFERENTIABLE = [
  ['an atomic maximum', /atomic max cannot be differentiated/, 'for (const i of x) atomicMax(loss[[]], x[i]);', true],
  ["a float atomic's result", /needs the result of this atomic/, 'for (const i of x) y[i] = atomicAdd(loss[[]], x[i]);', true],
  ['a trip through bits', /made from the bits of another/, 'y[0] = bitcast(f32, bitcast(i32, x[0]) + 1);', true],
  ['a path through a field with no derivative', /'plain' cannot keep it. Use a field of f32 or f64 with { needs/, 'plain[0] = x[0]; other[0] = plain[0]; y[0] = other[0];', true],
  ['a path through a quantized field', /'coarse' cannot keep it/, 'coarse[0] = x[0]; y[0] = coarse[0];', true],
  ['a deactivation', /cannot deactivate cells that have a grad/, 'deactivate(sparse.parent(), 1);', false],
  ['its own derivatives', /cannot use a (grad|dual) while/, 'y[0] = x.grad[0] * x.dual[0] * x[0];', true],
  ['a place claimed by a counter', /needs the result of this atomic/, 'for (const i of x) y[atomicAdd(order[0], 1)] = x[i];', false],
  ['a large local array', /holds up to 128 numbers/, 'const t = array(f32, 200); t[order[0]] = x[0]; y[0] = t[1];', false],
  ['a random number for a sparse cell', /cannot draw this number again/, 'for (const i of sparse) y[0] += random() * sparse[i];', false],
];

withLibrary((backend) => {
  it.each(backend === 'cpu' ? REFUSED : REFUSED.slice(2, 4))(
    'names the line that overwrites %s, on a tape and for kernel.grad',
    async (_, reason, lines) => {
      const scope = setUp();
      const [kernel] = kernelsOver(scope, `() => {\n${lines.join('\n').replace('!', '')}\n}`);
      const wanted = {
        reason: expect.stringMatching(reason),
        line: 2 + lines.findIndex((line) => line[0] === '!'),
      };
      await expect(ti.ad.tape(scope.loss, () => void kernel())).rejects.toMatchObject(wanted);
      expect(await scope.loss.grad.get()).toBe(0);
      if (!lines.join().includes('sparse')) await expect(kernel.grad()).rejects.toMatchObject(wanted);
    },
  );

  it('names the later kernel, or the transfer, that overwrites what an earlier one needs', async () => {
    const scope = setUp();
    const measure = ti.kernel('() => { for (const i of x) loss[[]] += x[i] ** 2; }', { scope });
    const spoil = ti.kernel('() => {\n  x[1] += 1;\n}', { scope, name: 'spoil' });
    const taped = (then) => ti.ad.tape(scope.loss, () => void (measure(), then()));
    await expect(taped(spoil)).rejects.toThrow(
      /^spoil:2:3: This overwrites a value of 'x' that the gradient needs/,
    );
    await expect(taped(() => scope.x.set([2], 0))).rejects.toThrow("overwrites a value of 'x'");
    await expect(taped(ti.ad.customGradient(spoil, () => {}))).rejects.toThrow(/^spoil:2:3/);
    scope.x.fill(1);
    await taped(() => {});
    expect(await scope.x.grad.toArray()).toEqual([2, 2, 2]);
  });

  it('leaves a quantized field right when a varying number ends there, or it is a constant', async () => {
    const scope = setUp();
    const [show, measure] = kernelsOver(
      scope,
      '() => { for (const i of x) coarse[i] = 2 * x[i]; }',
      '() => { loss[[]] = coarse[2] * x[0]; }',
    );
    await ti.ad.tape(scope.loss, show);
    await ti.ad.tape(scope.loss, measure);
    expect([await scope.coarse.toArray(), await scope.x.grad.toArray()]).toEqual([
      [2, 4, 6],
      [6, 0, 0],
    ]);
  });

  if (backend !== 'cpu') return;

  it.each(UNDIFFERENTIABLE)('names the line of %s', async (_, reason, statement, inBothModes) => {
    const scope = setUp();
    const [kernel] = kernelsOver(scope, `() => {\n${statement}\n}`);
    const wanted = { name: 'CompileError', reason: expect.stringMatching(reason), line: 2 };
    await expect(ti.ad.tape(scope.loss, () => void kernel())).rejects.toMatchObject(wanted);
    const forward = expect(
      ti.ad.forward({ loss: scope.y, param: scope.x, seed: [1, 1, 1] }, () => void kernel()),
    );
    await (inBothModes ? forward.rejects.toMatchObject(wanted) : forward.resolves.toBeUndefined());
  });

  it('follows a lost derivative from one kernel to the next, unless it was stopped or is only looked at', async () => {
    const scope = setUp();
    const [lose, stop, measure] = kernelsOver(
      scope,
      '() => { plain[0] = x[0]; }',
      '() => { plain[0] = stopGradient(x[0]); let most = 0.0; for (const i of x) atomicMax(most, x[i]); return most; }',
      '() => { loss[[]] = plain[0] * x[1]; }',
    );
    await expect(ti.ad.tape(scope.loss, () => (lose(), measure()))).rejects.toThrow("'plain' cannot keep it");
    await ti.ad.tape(scope.loss, () => lose());
    await ti.ad.tape(scope.loss, () => (stop(), measure()));
    expect(await scope.x.grad.toArray()).toEqual([0, 1, 0]);
  });

  it('refuses kernel.grad for a kernel whose random numbers it would need', async () => {
    const [kernel] = kernelsOver(setUp(), '() => {\n y[0] = random() * x[0]; }');
    await expect(kernel.grad()).rejects.toThrow(
      /^kernel:2:9: kernel.grad\(\) cannot know which random numbers/,
    );
  });

  it('says what is wrong with a loss, a param or a seed', async () => {
    const { x, y, plain, order } = setUp();
    const nothing = () => {};
    await expect(ti.ad.tape(plain, nothing)).rejects.toThrow(
      'The loss has no grad. Make it with { needsGrad: true }.',
    );
    await expect(ti.ad.tape(x, nothing)).rejects.toThrow(
      'The loss must be one number, and this field holds 3.',
    );
    await expect(ti.ad.tape(3, nothing)).rejects.toThrow('The loss must be a field of this session.');
    await expect(ti.ad.forward({ loss: y, param: plain }, nothing)).rejects.toThrow('The param has no dual.');
    await expect(ti.ad.forward({ loss: y, param: x }, nothing)).rejects.toThrow(
      'A param of 3 numbers needs a seed',
    );
    await expect(ti.ad.forward({ loss: y, param: x, seed: [1, NaN, 0] }, nothing)).rejects.toThrow(
      'must be 3 finite numbers',
    );
    expect(() => order.grad).toThrow('Only a field that holds f32 or f64 can have a grad.');
  });

  it('refuses tapes that nest or are not awaited, and goes on working', async () => {
    const { x, loss } = setUp();
    const [measure] = kernelsOver({ x, loss }, '() => { loss[[]] = 3 * x[0]; }');
    await expect(ti.ad.tape(loss, () => ti.ad.tape(loss, measure))).rejects.toThrow('cannot be nested');
    await expect(ti.ad.tape(loss, () => measure.grad())).rejects.toThrow('cannot itself be differentiated');
    await expect(ti.ad.tape(loss, () => void ti.ad.checkpoint(async () => {}))).rejects.toThrow(
      'has not ended. Await it.',
    );
    const taping = ti.ad.tape(loss, measure);
    await Promise.all(
      [x.grad.get([0]), x.set([0], 1), measure()].map((early) =>
        expect(early).rejects.toThrow('Await ti.ad.tape() first.'),
      ),
    );
    await taping;
    expect(await x.grad.get([0])).toBe(3);
  });
});
