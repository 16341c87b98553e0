import type { JsonSchema } from '@x/core';
import ts from 'typescript';
import type { Tag } from '../comments/parse-comment';
import { literalValue } from '../types/literal-value';
import { admitsUndefined, TypeSchemas } from '../types/schema-of-type';
import type { FunctionFacts } from './function-reader';
import { Revivers, type Reviver } from './revivers';

type FunctionInputs = Pick<FunctionFacts, 'inputSchema' | 'argumentsOf' | 'obstacle'>;

interface Parameter {
  node: ts.ParameterDeclaration;
  name: string;
  schema: JsonSchema;
  isRequired: boolean;
  revive: Reviver;
}

// Such as `{number} [options.limit=10] - How many`.
const PARAM_TAG = /^(?:\{[^}]*\}\s*)?\[?([\p{L}\d_$.]+)(?:=[^\]]*)?\]?[\s:–—-]*(.+)/su;

/** Each parameter is an input. Where the only one is an object, its properties are. */
export function functionInputs(
  signature: ts.Signature,
  tags: readonly Tag[],
  checker: ts.TypeChecker,
): FunctionInputs {
  const schemas = new TypeSchemas(checker);
  const revivers = new Revivers(checker);
  const all = signature.parameters.flatMap((symbol) => declaredParameters(symbol, checker));
  const parameters = all
    .filter(({ node }) => !takesContext(node, checker))
    .map(({ node, name, type }): Parameter => ({
      node,
      name,
      schema: { ...schemas.of(type), ...defaultOf(node, checker) },
      isRequired: !(node.questionToken ?? node.initializer ?? node.dotDotDotToken) && !admitsUndefined(type),
      revive: revivers.of(type),
    }));

  const whole = parameters.length === 1 ? parameters.find(({ schema }) => schema.properties) : undefined;
  const isUnnamed = !whole && parameters.some(({ node }) => !ts.isIdentifier(node.name));
  return {
    inputSchema: schemas.withDefinitions(described(whole?.schema ?? objectOf(parameters), tags, whole)),
    obstacle: isUnnamed
      ? 'a parameter is destructured, so it has no name to be an input by'
      : revivers.obstacle && `it takes ${revivers.obstacle}, which JSON cannot carry`,
    argumentsOf: (inputs, context) =>
      all.flatMap(({ node, name }) => {
        const parameter = parameters.find((each) => each.node === node);
        if (!parameter) return [context];
        const given = Object.hasOwn(inputs, name) ? inputs[name] : undefined;
        const value = parameter.revive(whole ? inputs : given);
        return node.dotDotDotToken ? ((value as unknown[] | undefined) ?? []) : [value];
      }),
  };
}

/** A wrapper's `...args` stands for the parameters of the function that it wraps. */
function declaredParameters(symbol: ts.Symbol, checker: ts.TypeChecker) {
  const node = symbol.declarations?.find(ts.isParameter);
  const type = checker.getTypeOfSymbol(symbol);
  const tuple =
    node?.dotDotDotToken && checker.isTupleType(type) ? (type as ts.TupleTypeReference) : undefined;
  const labels = tuple?.target.labeledElementDeclarations ?? [];
  const wrapped = labels.filter((label) => label !== undefined && ts.isParameter(label));
  const parameters =
    wrapped.length === tuple?.target.elementFlags.length
      ? wrapped.map((each) => ({ node: each, type: checker.getTypeAtLocation(each) }))
      : node
        ? [{ node, type }]
        : [];
  return parameters.map((each) => ({ ...each, name: each.node.name.getText() }));
}

/** By the name of its type, so that it is known also where the package's types are not installed. */
function takesContext({ type }: ts.ParameterDeclaration, checker: ts.TypeChecker): boolean {
  if (!type || !ts.isTypeReferenceNode(type)) return false;
  const specifier = checker.getSymbolAtLocation(type.typeName)?.declarations?.find(ts.isImportSpecifier);
  const name = (specifier?.propertyName ?? type.typeName).getText();
  const from = specifier?.parent.parent.parent.moduleSpecifier.getText() ?? '';
  return /\bModuleContext$/.test(name) || (name === 'Context' && /^.(@x\/|apcore)/.test(from));
}

function defaultOf({ initializer }: ts.ParameterDeclaration, checker: ts.TypeChecker): JsonSchema {
  const value = initializer && literalValue(initializer, checker);
  return value === undefined ? {} : { default: value };
}

/** Closed, since a function would never see a misspelt input. */
function objectOf(parameters: readonly Parameter[]): JsonSchema {
  const required = parameters.filter(({ isRequired }) => isRequired).map(({ name }) => name);
  return {
    type: 'object',
    properties: Object.fromEntries(parameters.map(({ name, schema }) => [name, schema])),
    ...(required.length && { required }),
    additionalProperties: false,
  };
}

/** Adds what the `@param` tags say. Those of a whole object are written as `options.limit`, or as `limit`. */
function described(schema: JsonSchema, tags: readonly Tag[], whole: Parameter | undefined): JsonSchema {
  const properties = new Map(Object.entries(schema.properties ?? {}));
  for (const tag of tags.filter(({ name }) => name === 'param')) {
    const [, path = '', text = ''] = PARAM_TAG.exec(tag.text) ?? [];
    const name = whole ? path.replace(/^[^.]+\./, '') : path;
    const property = properties.get(name);
    if (property) properties.set(name, { description: text.replace(/\s+/g, ' '), ...property });
  }
  return { ...schema, properties: Object.fromEntries(properties) };
}
