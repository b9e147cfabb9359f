import fuzzysort from 'fuzzysort';

export interface Searchable {
  label: string;
  /** Other names for the item. */
  keywords?: string;
  help?: string;
}

/** Best first: loose matches of the label, then whole phrases found in the keywords, then in the help. */
export function search<Item extends Searchable>(query: string, items: readonly Item[]): Item[] {
  const wanted = query.trim().toLowerCase();
  if (!wanted) return [...items];
  const byLabel = fuzzysort.go(wanted, items, { key: 'label', threshold: 0.25, limit: items.length });
  const containing = (key: 'keywords' | 'help'): Item[] =>
    items.filter((item) => item[key]?.toLowerCase().includes(wanted));
  return [
    ...new Set([...byLabel.map((match) => match.obj), ...containing('keywords'), ...containing('help')]),
  ];
}
