import type { RouteFacts } from '@x/scanner';
import { parserFacts } from './body-type';
import { chainFacts } from './express-validator/chain-facts';
import { passportFacts } from './passport-facts';
import { celebrateFacts } from './private-celebrate-rules';
import { multerFacts } from './private-multer-fields';

/** Describes the middleware of libraries whose code is too indirect to follow. */
export function recognizeMiddleware(value: object): RouteFacts | undefined {
  try {
    return (
      parserFacts(value) ??
      multerFacts(value) ??
      chainFacts(value) ??
      celebrateFacts(value) ??
      passportFacts(value)
    );
  } catch (error) {
    const cause = error instanceof Error ? error.message : String(error);
    const message = `One of its validators could not be read (${cause}). State its inputs with tool().`;
    return { source: 'validator', warnings: [message] };
  }
}
