import { ChartSpline, Diamond, Eraser, RotateCcw, SquareArrowOutUpRight, SquareFunction } from '@lucide/vue';
import type { MenuEntry } from '../design/menus';
import { formatNumber } from '../design/quantity';
import { isPromoted, togglePromotion } from '../document/edits/subnetworks';
import { hasKey, isKeyed } from '../document/keys';
import { useDocument } from '../document/store';
import { fitEntries } from '../fit/choices';
import { useTime } from '../timeline/store';
import { wedgeEntries } from '../wedge/menu';
import { changeChannels, removeAnimation, setValue, showCurve, toggleKeys, valueNow } from './actions';
import { expressionOf, isAnimatable, writtenValue, type Channel } from './binding';
import type { Row } from './sections';

function animationEntries(channels: readonly Channel[]): MenuEntry[] {
  const animated = channels.find(({ scalar }) => typeof scalar === 'object');
  const keyed = channels.every(({ scalar }) => hasKey(scalar, useTime().frame));
  const plain = channels.filter(({ scalar }) => expressionOf(scalar) === undefined && !isKeyed(scalar));
  return [
    { label: keyed ? 'Remove Key' : 'Set Key', icon: Diamond, run: () => toggleKeys(channels) },
    {
      label: 'Add Expression',
      icon: SquareFunction,
      enabled: plain.length > 0,
      run: () => changeChannels(plain, (channel) => ({ expr: formatNumber(valueNow(channel), 12) })),
    },
    { label: 'Edit Curve', icon: ChartSpline, enabled: !!animated, run: () => showCurve(animated!) },
    { label: 'Remove Animation', icon: Eraser, enabled: !!animated, run: () => removeAnimation(channels) },
    { separator: true },
  ];
}

function promotionEntries(shownOn: string, { name, binding }: Row): MenuEntry[] {
  const store = useDocument();
  const toggle = (label: string, subnetwork: string, node: string, param: string): MenuEntry => ({
    label,
    icon: SquareArrowOutUpRight,
    run: () => store.edit(label, (draft) => togglePromotion(draft, subnetwork, node, param)),
  });
  const entries: MenuEntry[] = [];
  const parent = store.hierarchy.networkOf(shownOn);
  if (parent !== undefined && binding.param) {
    const promoted = isPromoted(store.project, parent, shownOn, name);
    entries.push(toggle(promoted ? `Remove from ${parent}` : `Promote to ${parent}`, parent, shownOn, name));
  }
  const own = store.project.nodes
    .find(({ id }) => id === shownOn)
    ?.promoted?.find((entry) => entry.name === name);
  if (own) entries.push(toggle(`Remove from ${shownOn}`, shownOn, own.node, own.param));
  return entries;
}

/** What can be done with a parameter, or with some of its channels, on the panel of the node `shownOn`. */
export function rowMenu(shownOn: string, row: Row, channels: readonly Channel[]): MenuEntry[] {
  const { binding } = row;
  return [
    ...(isAnimatable(binding) ? animationEntries(channels) : []),
    {
      label: binding.param ? 'Reset to Default' : 'Remove',
      icon: RotateCcw,
      enabled: writtenValue(binding) !== undefined,
      run: () => setValue(binding, undefined),
    },
    ...wedgeEntries(shownOn, row, channels),
    ...promotionEntries(shownOn, row),
    ...fitEntries(binding),
  ];
}
