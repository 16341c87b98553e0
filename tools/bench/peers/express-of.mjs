import express from 'express';

/**
 * The Express app on which a peer adds its route. Nest adds its own body parser too late for that, and adds none
 * once it sees another, so this one serves every path.
 */
export function expressOf(app, framework) {
  return framework === 'nest' ? app.getHttpAdapter().getInstance().use(express.json()) : app;
}
