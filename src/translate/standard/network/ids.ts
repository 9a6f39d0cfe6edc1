/** An end of a link. It is a termination point, and the start of one of the link's two directions. */
export type Side = 'a' | 'z';

export const SIDES: readonly Side[] = ['a', 'z'];

export const opposite = (side: Side): Side => (side === 'a' ? 'z' : 'a');

/** The identifiers of RFC 8345 are URIs, and a name may be any text. */
export const nodeId = (name: string): string => encodeURIComponent(name);
export const pointId = (link: string, side: Side): string => `${encodeURIComponent(link)}/${side}`;
export const linkId = (link: string, side: Side): string => `${pointId(link, side)}-to-${opposite(side)}`;

/** The name in an identifier. The caller checks that the name gives that very identifier. */
export function nameIn(id: string): string {
  try {
    return decodeURIComponent(id.split('/')[0] ?? '');
  } catch {
    return '';
  }
}
