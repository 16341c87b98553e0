import express from 'express';

/** The Express app on which a peer adds its route. Nest adds its own body parser too late for that. */
export function expressOf(app, framework) {
  return framework === 'nest' ? app.getHttpAdapter().getInstance().use('/mcp', express.json()) : app;
}
