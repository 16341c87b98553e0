import ts from 'typescript';
import { valueTrail } from './value-trail';

/** The strings that a node stands for, if they are constant. */
export function textsOf(node: ts.Node, checker: ts.TypeChecker): string[] | undefined {
  if (ts.isStringLiteralLike(node)) return [node.text];
  if (ts.isCallExpression(node)) return undefined;
  if (ts.isTemplateExpression(node)) {
    const spans = node.templateSpans.map(({ expression, literal }) =>
      textsOf(expression, checker)?.[0]?.concat(literal.text),
    );
    return spans.includes(undefined) ? undefined : [node.head.text + spans.join('')];
  }
  const trail = valueTrail(node, checker);
  if (trail.some(ts.isCallExpression)) return undefined;
  const texts = trail.flatMap((each) => {
    const value = ts.isEnumMember(each) ? each.initializer : each;
    return value && ts.isStringLiteralLike(value) ? [value.text] : [];
  });
  return texts.length ? texts : undefined;
}
