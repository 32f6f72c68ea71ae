/** Where nimts keeps sysroots and build caches: `NIMTS_HOME`, or else a folder in the user's cache folder. */
export function nimtsHome(): string;
