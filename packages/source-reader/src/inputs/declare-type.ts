import type { InputLocation } from '@x/scanner';
import ts from 'typescript';
import { exportedName } from '../types/decorator-calls';
import { isAppCode } from '../types/is-app-code';
import { REQUEST_PARTS } from './member-of';
import type { Trace } from './trace';
import type { Value } from './value';

/** The type arguments of Express's `Request`, its `RequestHandler` and its `router.get`. */
const EXPRESS_ARGUMENTS = ['path', 'reply', 'body', 'query'] as const;
const FASTIFY_PARTS = new Map<string, InputLocation>([
  ['Params', 'path'],
  ['Querystring', 'query'],
  ['Body', 'body'],
]);
const MAX_ALIASES = 6;

type Context = Pick<Trace, 'checker' | 'findings'>;

/** The types that the type parameters in scope stand for. */
type Generics = ReadonlyMap<ts.Type, ts.Type>;

/** Records that the app gives a value this type. */
export function declareType(value: Value, node: ts.TypeNode, context: Context, handed = false): void {
  const { checker, findings } = context;
  if (value.kind === 'request') declareRequest(node, context);
  else if (value.kind !== 'response') declare(value, checker.getTypeFromTypeNode(node), checker, handed);
  else if (
    ts.isTypeReferenceNode(node) &&
    node.typeArguments?.[0] &&
    exportedName(node.typeName, checker) === 'Response'
  )
    findings.declaredReply ??= checker.getTypeFromTypeNode(node.typeArguments[0]);
}

function declare(value: Value, type: ts.Type, checker: ts.TypeChecker, handed: boolean): void {
  if (value.kind === 'data') value.slot.declarations.push({ type, supplied: value.supplied, handed });
  if (value.kind !== 'holder') return;
  const property = type.getNonNullableType().getProperty(value.key);
  if (property) declare(value.held, checker.getTypeOfSymbol(property), checker, true);
}

/** Reads the type of a request or of a handler. It goes by syntax, as Express's own types may not be installed. */
export function declareRequest(
  node: ts.Node,
  context: Context,
  generics: Generics = new Map(),
  depth = 0,
): void {
  const { checker } = context;
  const typeOf = (typeNode: ts.TypeNode): ts.Type => {
    const type = checker.getTypeFromTypeNode(typeNode);
    return generics.get(type) ?? type;
  };
  const descend = (inner: ts.Node, scope = generics): void => {
    if (depth < MAX_ALIASES) declareRequest(inner, context, scope, depth + 1);
  };

  if (ts.isIntersectionTypeNode(node)) for (const each of node.types) descend(each);
  if (ts.isTypeAliasDeclaration(node)) descend(node.type);
  if (ts.isTypeLiteralNode(node) || ts.isInterfaceDeclaration(node)) {
    for (const member of node.members.filter(ts.isPropertySignature)) {
      const location = REQUEST_PARTS.get(member.name.getText()) ?? FASTIFY_PARTS.get(member.name.getText());
      if (location && member.type) declarePart(location, typeOf(member.type), context);
    }
  }
  if (ts.isInterfaceDeclaration(node))
    for (const base of node.heritageClauses?.[0]?.types ?? []) descend(base);

  const reference = referenceIn(node);
  if (!reference) return;
  const given = reference.typeArguments ?? [];
  const own = ownDeclarations(reference.name, checker);
  for (const declaration of own) {
    const bound = (declaration.typeParameters ?? []).flatMap((parameter, index) => {
      const argument = given[index] ?? parameter.default;
      return argument ? [[checker.getTypeAtLocation(parameter), typeOf(argument)] as const] : [];
    });
    descend(declaration, new Map(bound));
  }
  const name = own.length ? '' : exportedName(reference.name, checker);
  if (name === 'Request' || name === 'RequestHandler') declareArguments(given.map(typeOf), context);
  if (name === 'FastifyRequest' && given[0]) descend(given[0]);
}

/** Records `<Params, Reply, Body, Query>`. */
export function declareArguments(types: readonly ts.Type[], context: Context): void {
  EXPRESS_ARGUMENTS.forEach((part, index) => {
    const type = types[index];
    if (part === 'reply') context.findings.declaredReply ??= type;
    else if (type) declarePart(part, type, context);
  });
}

export function declarePart(location: InputLocation, type: ts.Type, { findings }: Context): void {
  findings.parts[location].declarations.push({ type, supplied: new Set(), handed: false });
}

function referenceIn(node: ts.Node): { name: ts.Node; typeArguments?: readonly ts.TypeNode[] } | undefined {
  if (ts.isTypeReferenceNode(node)) return { name: node.typeName, typeArguments: node.typeArguments };
  if (ts.isExpressionWithTypeArguments(node))
    return { name: node.expression, typeArguments: node.typeArguments };
  if (ts.isImportTypeNode(node) && node.qualifier)
    return { name: node.qualifier, typeArguments: node.typeArguments };
  return undefined;
}

function ownDeclarations(
  name: ts.Node,
  checker: ts.TypeChecker,
): (ts.InterfaceDeclaration | ts.TypeAliasDeclaration)[] {
  const symbol = checker.getSymbolAtLocation(name);
  const target = symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const declarations = target?.declarations ?? [];
  if (!declarations.every(isAppCode)) return [];
  return declarations.filter((each) => ts.isInterfaceDeclaration(each) || ts.isTypeAliasDeclaration(each));
}
