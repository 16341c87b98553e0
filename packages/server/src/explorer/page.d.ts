// The types of `#explorer-page`. The build makes that module from apps/explorer, and copies it into dist.

/** The whole page, with its script and styles in it. */
export const html: string;
/** The Content-Security-Policy that admits that script and those styles, and nothing else. */
export const policy: string;
