import type { InputLocation } from '@x/scanner';
import ts from 'typescript';
import { decoratorCalls, type DecoratorCall } from '../types/decorator-calls';
import { isAppCode } from '../types/is-app-code';
import { literalValue } from '../types/literal-value';
import { admitsUndefined } from '../types/schema-of-type';
import type { Trace } from './trace';
import { dataIn } from './value';

const PARTS = new Map<string, InputLocation>([
  ['Param', 'path'],
  ['Query', 'query'],
  ['Body', 'body'],
  ['Headers', 'header'],
]);
const BLIND = /^(Ip|Session|HostParam|Next|I18n\w*)$/;
/** Pipes after which a parameter's type still describes what was sent. Another may turn an ID into an entity. */
const KEEPS_SHAPE =
  /^\{|valid|zod|joi|schema|trim|DefaultValuePipe|Parse(Int|Float|Bool|UUID|Enum|Array|Date)Pipe/i;

/** Traces a controller's method from its decorated parameters. */
export function traceNestMethod(trace: Trace): void {
  const { fn, checker, findings } = trace;
  for (const parameter of fn.parameters) {
    for (const decorator of decoratorCalls(parameter, checker)) {
      const { name } = decorator;
      const location = PARTS.get(name);
      if (location) bindPart(parameter, location, decorator, trace);
      else if (name === 'Req' || name === 'Request') trace.assign(parameter, { kind: 'request' });
      else if (name === 'Res' || name === 'Response') trace.assign(parameter, { kind: 'response' });
      else if (/^(UploadedFiles?|RawBody)$/.test(name)) findings.reach('body');
      else if (BLIND.test(name)) continue;
      else if (appCodeBehind(decorator.node, checker)) noteMentions(decorator, trace);
      else findings.loseTrack();
    }
  }
  for (const decorator of [fn, fn.parent].flatMap((node) => decoratorCalls(node, checker))) {
    if (!decorator.name.startsWith('Api')) noteMentions(decorator, trace);
  }
  trace.run();
}

function bindPart(
  parameter: ts.ParameterDeclaration,
  location: InputLocation,
  decorator: DecoratorCall,
  trace: Trace,
): void {
  const { checker, findings } = trace;
  const part = findings.reach(location);
  const [first] = decorator.arguments;
  const key = first && literalValue(first, checker);
  const slot = typeof key === 'string' ? part.read(key) : part;
  const pipes = decorator.arguments.slice(slot === part ? 0 : 1).map((pipe) => pipe.getText());
  if (!slot || !pipes.every((pipe) => KEEPS_SHAPE.test(pipe))) return;

  const type = checker.getTypeAtLocation(parameter);
  if (slot !== part) {
    slot.isParameter = true;
    slot.optional ||=
      !!parameter.questionToken ||
      admitsUndefined(type) ||
      /DefaultValuePipe|optional: *true/.test(pipes.join());
  }
  if (!parameter.type && ts.isIdentifier(parameter.name))
    slot.declarations.push({ type, supplied: new Set(), handed: false });
  trace.assign(parameter, dataIn(slot));
}

/** Guards, interceptors and custom decorators are not traced. One that names a part may read it. */
function noteMentions({ node }: DecoratorCall, { checker, findings }: Trace): void {
  const code = `${node.getText()} ${appCodeBehind(node, checker)}`;
  if (/\bbody\b|local|Files?Interceptor|multipart/i.test(code)) findings.reach('body');
  if (/\bquery\b/i.test(code)) findings.reach('query');
}

/** The text of the app's own declarations that a node names. */
function appCodeBehind(node: ts.Node, checker: ts.TypeChecker): string {
  if (!ts.isIdentifier(node))
    return node
      .getChildren()
      .map((child) => appCodeBehind(child, checker))
      .join('');
  const symbol = checker.getSymbolAtLocation(node);
  const target = symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  return target?.valueDeclaration && isAppCode(target.valueDeclaration)
    ? target.valueDeclaration.getText()
    : '';
}
