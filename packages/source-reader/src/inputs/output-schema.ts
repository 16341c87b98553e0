import type { JsonSchema } from '@x/core';
import ts from 'typescript';
import { decoratorCalls } from '../types/decorator-calls';
import { literalValue } from '../types/literal-value';
import { TypeSchemas } from '../types/schema-of-type';
import { unionOf } from '../types/union-of';
import type { Findings } from './findings';

const SUCCESS_NAME = /\b(OK|CREATED|ACCEPTED|SUCCESS)$/i;
const MAX_REPLIES = 4;

/** What a route's successful answers hold, by its declared reply or else by what it gives to `json()`. */
export function replySchema(
  { declaredReply, replies }: Findings,
  checker: ts.TypeChecker,
): JsonSchema | undefined {
  const declared = declaredReply && schemaOfAny([declaredReply], checker);
  if (declared) return declared;
  const sent = [...new Set(replies)]
    .filter((call) => succeeds(call, checker))
    .flatMap((call) => call.arguments[0] ?? []);
  return sent.length > MAX_REPLIES
    ? undefined
    : schemaOfAny(
        sent.map((node) => checker.getTypeAtLocation(node)),
        checker,
      );
}

/** What a Nest controller's method returns, out of its Promise or Observable. */
export function returnSchema(
  method: ts.SignatureDeclaration,
  checker: ts.TypeChecker,
): JsonSchema | undefined {
  if (decoratorCalls(method, checker).some(({ name }) => /^(Render|Redirect|Sse)$/.test(name)))
    return undefined;
  const returned = checker.getSignatureFromDeclaration(method)?.getReturnType();
  let type = returned && checker.getAwaitedType(returned);
  if (type?.getSymbol()?.name === 'Observable') [type] = checker.getTypeArguments(type as ts.TypeReference);
  const isRaw = /^(StreamableFile|Response|FastifyReply)$/.test(type?.getSymbol()?.name ?? '');
  return type && !isRaw ? schemaOfAny([type], checker) : undefined;
}

function schemaOfAny(types: readonly ts.Type[], checker: ts.TypeChecker): JsonSchema | undefined {
  const schemas = new TypeSchemas(checker);
  const schema = unionOf(types.map((type) => schemas.of(type)));
  // Text is not sent as JSON, and an object with no known field says nothing.
  const isStructured = (schema.anyOf ?? [schema]).some(
    ({ properties, type }) => properties ?? type === 'array',
  );
  return isStructured ? schemas.withDefinitions(schema) : undefined;
}

function succeeds(reply: ts.CallExpression, checker: ts.TypeChecker): boolean {
  if (ts.findAncestor(reply, ts.isCatchClause)) return false;
  const status = reply.arguments[1] ?? chainedStatus(reply) ?? earlierStatus(reply);
  if (!status) return true;
  const code = literalValue(status, checker);
  if (typeof code === 'number') return code < 300;
  return SUCCESS_NAME.test(status.getText());
}

/** The argument of `status` in `res.status(404).json(…)`. */
function chainedStatus(node: ts.Node): ts.Expression | undefined {
  if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return undefined;
  return /^(status|code)$/.test(node.expression.name.text)
    ? node.arguments[0]
    : chainedStatus(node.expression.expression);
}

/** The argument of a `res.status(404);` earlier in the same block. */
function earlierStatus(reply: ts.Node): ts.Expression | undefined {
  const statements = ts.findAncestor(reply, ts.isBlock)?.statements.filter(ts.isExpressionStatement) ?? [];
  return statements
    .filter(({ end }) => end <= reply.pos)
    .map(({ expression }) => chainedStatus(expression))
    .findLast(Boolean);
}
