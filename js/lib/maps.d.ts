/** Each scope's fine map, in base64. js/assets.js writes the code. */
export const MAPS: Record<string, () => Promise<{ default: string }>>;
