import type { RequestHandler } from 'express';
import type { ZodType } from 'zod';

type Part = 'params' | 'query' | 'body';

/** Checks one part of the request, and leaves the parsed value in `res.locals` under the part's name. */
export function validate(part: Part, schema: ZodType): RequestHandler {
  return (req, res, next) => {
    const result = schema.safeParse(req[part]);
    if (!result.success) {
      const issues = result.error.issues.map(({ path, message }) => ({ field: path.join('.'), message }));
      res.status(400).json({ error: `Invalid ${part}`, issues });
      return;
    }
    res.locals[part] = result.data;
    next();
  };
}
