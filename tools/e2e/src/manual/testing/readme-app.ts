import { blocksIn, pageAt } from './pages';

const [route] = blocksIn('ts', [pageAt('README.md')]);

/** The README's route, with the rest of an Express app around it. */
export const README_APP = `import express from 'express';
import { z } from 'zod';

const app = express().use(express.json());
${route.code}
app.listen(3000);
`;
