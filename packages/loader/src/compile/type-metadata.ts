import ts from 'typescript';
import type { Metadata } from './compiler';

const { SyntaxKind } = ts;

const BY_KIND = new Map<ts.SyntaxKind, Metadata>([
  [SyntaxKind.StringKeyword, 'string'],
  [SyntaxKind.StringLiteral, 'string'],
  [SyntaxKind.NoSubstitutionTemplateLiteral, 'string'],
  [SyntaxKind.TemplateLiteralType, 'string'],
  [SyntaxKind.NumberKeyword, 'number'],
  [SyntaxKind.NumericLiteral, 'number'],
  [SyntaxKind.BigIntKeyword, 'bigint'],
  [SyntaxKind.BigIntLiteral, 'bigint'],
  [SyntaxKind.BooleanKeyword, 'boolean'],
  [SyntaxKind.TrueKeyword, 'boolean'],
  [SyntaxKind.FalseKeyword, 'boolean'],
  [SyntaxKind.SymbolKeyword, 'symbol'],
  [SyntaxKind.VoidKeyword, 'void'],
  [SyntaxKind.UndefinedKeyword, 'void'],
  [SyntaxKind.NeverKeyword, 'void'],
  [SyntaxKind.NullKeyword, 'void'],
  [SyntaxKind.ArrayType, 'any[]'],
  [SyntaxKind.TupleType, 'any[]'],
  [SyntaxKind.FunctionType, 'Function'],
  [SyntaxKind.ConstructorType, 'Function'],
]);

/** The annotations in a file that `emitDecoratorMetadata` records. */
export function recordedAnnotations(file: ts.SourceFile): ts.TypeNode[] {
  const found: (ts.TypeNode | undefined)[] = [];
  const isDecorated = (node: ts.Node) => ts.canHaveDecorators(node) && ts.getDecorators(node) !== undefined;
  const visit = (node: ts.Node): void => {
    for (const member of ts.isClassLike(node) ? node.members : []) {
      const { type, parameters = [] } = member as Partial<ts.SignatureDeclaration>;
      // An accessor's type may stand on its twin, and a class's decorator records its constructor.
      const isRecorded =
        ts.isAccessor(member) ||
        [ts.isConstructorDeclaration(member) ? node : member, ...parameters].some(isDecorated);
      if (isRecorded) found.push(type, ...parameters.map((each) => each.type));
    }
    node.forEachChild(visit);
  };
  visit(file);
  return found.filter((type) => type !== undefined);
}

/** Spells an annotation by the rules of `tsc`. `spellName` gives a class's name, or else a `Metadata`. */
export function spellAnnotation(
  type: ts.Node,
  isStrict: boolean,
  spellName: (reference: ts.TypeReferenceNode) => string,
): string {
  const spell = (inner: ts.Node) => spellAnnotation(inner, isStrict, spellName);
  if (ts.isTypeReferenceNode(type)) return spellName(type);
  if (ts.isArrayTypeNode(type) && ts.isParameter(type.parent) && type.parent.dotDotDotToken)
    return spell(type.elementType);
  if (ts.isParenthesizedTypeNode(type)) return spell(type.type);
  if (ts.isLiteralTypeNode(type)) return spell(type.literal);
  if (ts.isPrefixUnaryExpression(type)) return spell(type.operand);
  if (ts.isTypePredicateNode(type)) return type.assertsModifier ? 'void' : 'boolean';
  if (ts.isTypeOperatorNode(type))
    return type.operator === SyntaxKind.ReadonlyKeyword ? spell(type.type) : 'any';

  let options: readonly ts.TypeNode[];
  if (ts.isConditionalTypeNode(type)) options = [type.trueType, type.falseType];
  else if (ts.isUnionTypeNode(type) || ts.isIntersectionTypeNode(type)) options = type.types;
  else return BY_KIND.get(type.kind) ?? 'any';
  const counted = options.filter(
    (each) => each.kind !== SyntaxKind.NeverKeyword && (isStrict || !isNullish(each)),
  );
  const [only = 'void', another] = new Set(counted.map(spell));
  return another ? 'any' : only;
}

function isNullish(type: ts.TypeNode): boolean {
  const { kind } = ts.isLiteralTypeNode(type) ? type.literal : type;
  return kind === SyntaxKind.NullKeyword || kind === SyntaxKind.UndefinedKeyword;
}

/** The metadata of a type that is no class, once the checker has worked it out. */
export function describeType(type: ts.Type, checker: ts.TypeChecker): Metadata {
  if (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) return 'any';
  const primitives = [
    ['void', checker.getVoidType()],
    ['boolean', checker.getBooleanType()],
    ['number', checker.getNumberType()],
    ['bigint', checker.getBigIntType()],
    ['string', checker.getStringType()],
    ['symbol', checker.getESSymbolType()],
  ] as const;
  const [primitive] = primitives.find(([, each]) => checker.isTypeAssignableTo(type, each)) ?? [];
  if (primitive) return primitive;
  if (checker.isTupleType(type) || checker.isArrayType(type)) return 'any[]';
  return type.flags & ts.TypeFlags.Object && type.getCallSignatures().length ? 'Function' : 'any';
}
