import ts from 'typescript';
import type { Meaning, Metadata, Question } from './compiler';
import { findDeclarations, hasModifier, type Declaration } from './find-declarations';
import { programWith } from './shallow-program';
import { describeType, spellAnnotation } from './type-metadata';

/** What a name stands for, by the settings of the project that `asker` is in. */
export function lookUpName(question: Question, asker: string): Meaning {
  const { declarations, isTypeOnly } = findDeclarations(question, asker);
  if (!declarations.length) return { kind: 'unknown' };
  const isType = (each: ts.Node) => ts.isInterfaceDeclaration(each) || ts.isTypeAliasDeclaration(each);
  const kind = declarations.some(isInlined)
    ? 'inlined'
    : isTypeOnly || declarations.every(isType)
      ? 'type'
      : 'value';
  const metadata = question.asType ? findMetadata(declarations, asker) : undefined;
  return metadata ? { kind, metadata } : { kind };
}

function isInlined(node: Declaration): boolean {
  if (!ts.isEnumDeclaration(node) || !hasModifier(node, ts.ModifierFlags.Const)) return false;
  return node.getSourceFile().isDeclarationFile || hasModifier(node, ts.ModifierFlags.Ambient);
}

function findMetadata(declarations: readonly Declaration[], asker: string): Metadata | undefined {
  if (declarations.some(ts.isClassDeclaration)) return 'class';
  const member = declarations.find(ts.isEnumMember);
  if (member) return member.initializer && ts.isStringLiteralLike(member.initializer) ? 'string' : 'number';
  const type = declarations.find(
    (each) =>
      ts.isInterfaceDeclaration(each) || ts.isTypeAliasDeclaration(each) || ts.isEnumDeclaration(each),
  );
  if (!type) return undefined;
  // A value of the same name may be a constructor, and then it counts as the class.
  const value = declarations.find(ts.isVariableDeclaration);
  const plain = value ? undefined : readPlainType(type);
  if (plain) return plain;

  const checker = programWith(type.getSourceFile().fileName, 'commonjs', asker).getTypeChecker();
  const symbol = checker.getSymbolAtLocation(type.name);
  if (value && checker.getTypeAtLocation(value).getConstructSignatures().length) return 'class';
  return symbol && describeType(checker.getDeclaredTypeOfSymbol(symbol), checker);
}

/** Most types show what they are without the checker. */
function readPlainType(node: ts.InterfaceDeclaration | ts.TypeAliasDeclaration | ts.EnumDeclaration) {
  if (ts.isInterfaceDeclaration(node))
    return node.members.some(ts.isCallSignatureDeclaration) ? 'Function' : 'any';
  if (ts.isEnumDeclaration(node)) {
    const values = node.members.map(({ initializer }) => initializer);
    if (values.every((value) => !value || ts.isNumericLiteral(value))) return 'number';
    return values.every((value) => value && ts.isStringLiteralLike(value)) ? 'string' : undefined;
  }
  if (ts.isTypeLiteralNode(node.type))
    return node.type.members.some(ts.isCallSignatureDeclaration) ? 'Function' : 'any';
  const spelled = spellAnnotation(node.type, true, () => 'any');
  return spelled === 'any' || ts.isConditionalTypeNode(node.type) ? undefined : (spelled as Metadata);
}
