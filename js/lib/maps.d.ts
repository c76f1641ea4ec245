/** Each scope's fine map, in base64. js/pack/maps.js writes the code. */
export const MAPS: Record<string, () => Promise<{ default: string }>>;
