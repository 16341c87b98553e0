import type { JsonSchema } from '@x/core';
import type { ClassSchemaOptions, DecoratedClass, PropertyNote } from '@x/scanner';
import { describeClass, type ClassMetadata, type Rule } from '@x/scanner/internal';
import ts from 'typescript';
import { isStatic } from '../../evaluation/calls';
import { decoratorsOf } from '../../evaluation/decorators';
import { evaluate, propertyKey } from '../../evaluation/expressions';
import { dig, toPlain } from '../../evaluation/members';
import type { Scope } from '../../evaluation/scope';
import {
  ClassValue,
  Closure,
  flatten,
  isPrimitive,
  itemsOf,
  likely,
  ObjectValue,
  Opaque,
  textOf,
  type Value,
} from '../../evaluation/values';
import { valueOfType } from '../../libraries/injection';
import { describeSchema, schemaHeldBy } from '../../schemas/read-shape';
import { documentedSchema, resolveLazy } from './swagger';

/** A property of a DTO, with the decorators that it has and inherits. */
interface Property {
  node: ts.PropertyDeclaration;
  scope: Scope;
  decorators: Opaque[];
  /** `PartialType` has made it optional. */
  isPartial?: boolean;
}

const BUILT_IN = new Map<string, unknown>(
  [String, Number, Boolean, Date, Array, Set, Map].map((each) => [each.name, each]),
);
const KEYWORDS = new Map<ts.SyntaxKind, unknown>([
  [ts.SyntaxKind.StringKeyword, String],
  [ts.SyntaxKind.NumberKeyword, Number],
  [ts.SyntaxKind.BooleanKeyword, Boolean],
  [ts.SyntaxKind.ArrayType, Array],
]);

/** The scanner describes classes, so each of the app's has an empty one that stands for it. */
const standIns = new WeakMap<object, DecoratedClass>();
const propertiesByStandIn = new WeakMap<DecoratedClass, () => Map<string, Property>>();

/** Describes a DTO by its rules, and unless `isRulesOnly` by its Swagger decorators too. */
export function dtoSchema(type: unknown, options: ClassSchemaOptions, isRulesOnly = false): JsonSchema {
  const held = type instanceof ClassValue ? describeSchema(schemaHeldBy(type)) : undefined;
  return held ?? describeClass(standInFor(type), { ...options, ...(!isRulesOnly && { notesOn }) }, METADATA);
}

function standInFor(type: unknown): unknown {
  if (typeof type === 'function') return type;
  const value = likely(type as Value);
  if (!(value instanceof ClassValue || (value instanceof Opaque && value.call))) {
    const name =
      value instanceof Opaque ? value.path : value instanceof ObjectValue ? textOf(dig(value, 'name')) : '';
    return BUILT_IN.get(name ?? '');
  }
  let standIn = standIns.get(value);
  if (!standIn) {
    // eslint-disable-next-line @typescript-eslint/no-extraneous-class -- only its name and identity count
    standIn = Object.defineProperty(class {}, 'name', { value: value.name });
    standIns.set(value, standIn);
    let properties: Map<string, Property> | undefined;
    propertiesByStandIn.set(standIn, () => (properties ??= readProperties(value)));
  }
  return standIn;
}

function propertiesOf(standIn: DecoratedClass): Map<string, Property> {
  return propertiesByStandIn.get(standIn)?.() ?? new Map<string, Property>();
}

function readProperties(type: Value): Map<string, Property> {
  if (type instanceof Opaque) return mappedProperties(type);
  if (!(type instanceof ClassValue)) return new Map();
  const { scope } = type;
  const inherited = readProperties(type.prototype);
  const own = type.node.members.filter(ts.isPropertyDeclaration).filter((node) => !isStatic(node));
  const properties = new Map<string, Property>();
  for (const node of own) {
    scope.run.step(10);
    const name = propertyKey(node.name, scope) ?? '';
    const decorators = decoratorsOf(node, scope);
    // A rule replaces the inherited ones of its kind, and nearly all are of one.
    const base = inherited.get(name);
    const kinds = decorators.map(kindOf);
    const kept = base?.decorators.filter((each) => !kinds.includes(kindOf(each))) ?? [];
    properties.set(name, { node, scope, decorators: [...decorators, ...kept], isPartial: base?.isPartial });
  }
  return new Map([...properties, ...[...inherited].filter(([name]) => !properties.has(name))]);
}

/** `PartialType(Task)` and its kin. */
function mappedProperties({ name, args }: Opaque): Map<string, Property> {
  const all = (name === 'IntersectionType' ? args : args.slice(0, 1)).flatMap((each) => [
    ...readProperties(likely(each)),
  ]);
  const keys = itemsOf(args[1]);
  if (name === 'PartialType')
    return new Map(all.map(([key, property]) => [key, { ...property, isPartial: true }]));
  return new Map(
    all.filter(([key]) => !/^(Pick|Omit)Type$/.test(name) || keys.includes(key) === (name === 'PickType')),
  );
}

const RULE_KINDS = new Map([
  ['IsOptional', 'conditionalValidation'],
  ['ValidateIf', 'conditionalValidation'],
  ['IsDefined', 'isDefined'],
  ['ValidateNested', 'nestedValidation'],
  ['Allow', 'whitelistValidation'],
]);

function kindOf({ origin, name }: Opaque): string {
  return origin === 'class-validator'
    ? (RULE_KINDS.get(name) ?? 'customValidation')
    : name.replace('Optional', '');
}

function toRule(decorator: Opaque, propertyName: string): Rule & { groups?: unknown } {
  const { name, args } = decorator;
  const constraints = toPlain(args) as unknown[];
  const options = args.findLast(
    (each) => each instanceof ObjectValue && each.keys().some((key) => /^(each|message|groups)$/.test(key)),
  );
  // A list that is not known in full would refuse what the app takes.
  const isUnsure =
    /^(IsIn|IsEnum|Equals)$/.test(name) &&
    (!constraints[0] || Object.values(constraints[0]).includes(undefined));
  return {
    type: kindOf(decorator),
    name: isUnsure
      ? 'isDefined'
      : name === 'Length'
        ? 'isLength'
        : name.replace(/^./, (first) => first.toLowerCase()),
    propertyName,
    constraints:
      name === 'IsOptional'
        ? ['null']
        : constraints.filter(
            (_, index) => args[index] !== options || !options || (!index && name === 'IsEnum'),
          ),
    each: dig(options, 'each') === true,
    groups: toPlain(dig(options, 'groups')),
  };
}

function find({ decorators }: Pick<Property, 'decorators'>, name: RegExp): Opaque | undefined {
  return decorators.find((each) => name.test(each.name));
}

const METADATA: ClassMetadata = {
  rulesOf(type, { groups }) {
    const entries = [...propertiesOf(type)].map(([name, { decorators, isPartial }]): [string, Rule[]] => {
      const rules = decorators
        .filter(({ origin }) => origin === 'class-validator')
        .map((each) => toRule(each, name))
        .filter(
          (rule) => !groups?.length || [rule.groups].flat().some((group) => groups.includes(group as string)),
        );
      const optional = { type: 'conditionalValidation', propertyName: name, constraints: ['null'] };
      return [name, isPartial && rules.length ? [...rules, optional] : rules];
    });
    return new Map(entries.filter(([, rules]) => rules.length));
  },
  transformationsOf: (type) => (name) => {
    const property = propertiesOf(type).get(name) ?? { decorators: [] };
    const [exposed, excluded, transform] = [/^Expose$/, /^Exclude$/, /^Transform$/].map((each) =>
      find(property, each),
    );
    const code = transform?.args[0] instanceof Closure ? transform.args[0].node.getText() : '';
    return {
      name: textOf(dig(exposed?.args[0], 'name')) ?? name,
      dropped: !!excluded && dig(excluded.args[0], 'toPlainOnly') !== true,
      type: standInFor(resolveLazy(find(property, /^Type$/)?.args[0])),
      discriminator: undefined,
      code,
      fillsIn: !!exposed && !!code,
    };
  },
  initialValues: (type) =>
    new Map(
      [...propertiesOf(type)].flatMap(([name, { node, scope }]): [string, unknown][] => {
        const value = node.initializer && evaluate(node.initializer, scope);
        return value === undefined
          ? []
          : [[name, flatten(value).every(isPrimitive) ? (value ?? undefined) : undefined]];
      }),
    ),
  declaredType(type, name) {
    const property = propertiesOf(type).get(name);
    return property && standInFor(declaredType(property.node.type, property.scope));
  },
};

/** What TypeScript would emit as the metadata of a type annotation. */
export function declaredType(node: ts.TypeNode | undefined, scope: Scope): unknown {
  if (!node) return undefined;
  if (ts.isUnionTypeNode(node)) {
    const present = node.types.filter((each) => !/^(null|undefined)$/.test(each.getText()));
    const [only, other] = new Set(present.map((each) => declaredType(each, scope)));
    return other === undefined ? only : undefined;
  }
  if (ts.isLiteralTypeNode(node)) return ts.isStringLiteral(node.literal) ? String : undefined;
  const value = KEYWORDS.get(node.kind) ?? valueOfType(node, scope);
  const isEnum = value instanceof ObjectValue && value.constructor === ObjectValue;
  if (!isEnum) return value;
  return typeof dig(value, value.keys()[0] ?? '') === 'number' ? Number : String;
}

function notesOn(type: DecoratedClass, schemaOf: (type: unknown) => JsonSchema): Map<string, PropertyNote> {
  const describe = (each: unknown): JsonSchema =>
    (each instanceof ClassValue ? describeSchema(schemaHeldBy(each)) : undefined) ??
    schemaOf(standInFor(each));
  const notes = [...propertiesOf(type)].flatMap(([name, property]): [string, PropertyNote][] => {
    const decorator = find(property, /^ApiProperty(Optional)?$/);
    const options = decorator?.args[0];
    if (!decorator || dig(options, 'readOnly') === true) return [];
    const schema = documentedSchema(options, describe, declaredType(property.node.type, property.scope));
    const isOptional =
      property.isPartial ?? (decorator.name !== 'ApiProperty' || dig(options, 'required') === false);
    return [[name, { schema, required: !isOptional && schema.default === undefined }]];
  });
  return new Map(notes);
}
