export const scheme = 'moraine';
export const origin = `${scheme}://app`;

/** Node gives a custom scheme no `origin`, so the address is compared as text, up to the path. */
export function isOurs(url: string | undefined): boolean {
  return url === origin || (url?.startsWith(`${origin}/`) ?? false);
}
