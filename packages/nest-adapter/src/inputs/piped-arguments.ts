import type { InputArgument } from './arguments-of';
import { schemaHeldBy } from './model-schema';
import type { Pipe } from './pipe';

const NEST_NAMES = { path: 'params?', query: 'query', body: 'body', header: 'headers?' };

/** An argument with all the pipes that it goes through, and the schemas that those apply to it. */
export interface PipedArgument extends InputArgument {
  enforced: object[];
}

/** Works out which schemas apply to each argument. `shared` are the pipes of the app, controller and method. */
export function pipedArguments(
  inputs: readonly InputArgument[],
  shared: readonly Pipe[],
  warn: (message: string) => void,
): PipedArgument[] {
  const pipeable = inputs.filter(({ kind }) => kind !== 'header');
  const sharedSchemas = shared.map((pipe) => targetsOf(pipe, pipeable, warn));
  return inputs.map((argument) => {
    if (argument.kind === 'header') return { ...argument, pipes: [], enforced: [] };
    const own = argument.pipes;
    const pipes = [...shared, ...own];
    const enforced = [
      ...[...sharedSchemas, ...own.map((pipe) => targetsOf(pipe, [argument], warn))].map((each) =>
        each.get(argument),
      ),
      pipes.some((pipe) => pipe.is('StandardSchemaValidationPipe')) ? argument.schema : undefined,
      pipes.some((pipe) => pipe.appliesDtoSchema) ? schemaHeldBy(argument.type) : undefined,
    ];
    return { ...argument, pipes, enforced: enforced.filter((schema) => schema !== undefined) };
  });
}

/** The arguments for which a pipe's schemas are meant. */
function targetsOf(
  pipe: Pipe,
  candidates: readonly InputArgument[],
  warn: (message: string) => void,
): Map<InputArgument, object> {
  const schemas = [...pipe.schemas];
  const wholes = candidates.filter(({ key }) => !key);
  const byName = wholes.flatMap((argument) =>
    schemas
      .filter(([name]) => new RegExp(`^${NEST_NAMES[argument.kind]}(Schema)?$`).test(name))
      .map(([, schema]) => [argument, schema] as const),
  );
  const [first, second] = schemas;
  if (byName.length || !first || !candidates.length) return new Map(byName);

  const likely = wholes.length ? wholes : candidates;
  const singledOut = likely.filter(({ kind }) => pipe.mentions(NEST_NAMES[kind]));
  const [target, rival] = singledOut.length ? singledOut : likely;
  const skipsIt = !singledOut.length && pipe.mentions(`type\\s*[!=]==?\\s*.(body|query|param)`);
  if (skipsIt) return new Map();
  if (target && !rival && !second) return new Map([[target, first[1]]]);
  warn(
    'It is not clear which schema of a pipe applies to which argument, so none was used. ' +
      'Give each argument a pipe with one schema, as in @Body(new SchemaPipe(schema)).',
  );
  return new Map();
}
