import ts from 'typescript';
import { calledName } from './method-calls';
import { textsOf } from './texts-of';
import { valueTrail } from './value-trail';

/** A call that looks as if it adds a route. */
export interface Registration {
  call: ts.CallExpression;
  /** In capitals, or nothing where the source does not show them. */
  methods: string[] | undefined;
  /** Without the prefix of the router, or nothing where the source does not show them. */
  paths: string[] | undefined;
  /** For each argument that may be a function, where its value comes from. The handler's is the last. */
  trails: ts.Node[][];
  /** The `createRoute({ … })` behind `app.openapi(route, handler)`, and the way to it. */
  definition: ts.Node[];
}

const METHOD = /^(get|post|put|patch|delete|head|options|all)$/;

/** Reads `router.get('/', …)`, `router.route('/').get(…)`, `app.on('GET', '/', …)` and `app.openapi(route, …)`. */
export function registrationOf(call: ts.CallExpression, checker: ts.TypeChecker): Registration | undefined {
  const name = calledName(call);
  const [first, second] = call.arguments;
  if (!first || !(METHOD.test(name) || name === 'on' || name === 'openapi')) return undefined;
  const texts = (node: ts.Node | undefined): string[] | undefined => node && textsOf(node, checker);
  const capitals = (node: ts.Node | undefined): string[] | undefined =>
    texts(node)?.map((method) => method.toUpperCase());
  const trails = (from: number, to?: number): ts.Node[][] =>
    call.arguments.slice(from, to).map((argument) => valueTrail(argument, checker));

  if (name === 'on') {
    return { call, methods: capitals(first), paths: texts(second), trails: trails(2), definition: [] };
  }
  if (name === 'openapi') {
    const definition = valueTrail(first, checker);
    const properties = definition.find(ts.isObjectLiteralExpression)?.properties;
    const property = (key: string): ts.Node | undefined =>
      properties?.find((each) => each.name?.getText() === key);
    const paths = texts(property('path'))?.map((path) => path.replace(/\{(\w+)\}/g, ':$1'));
    return { call, methods: capitals(property('method')), paths, trails: trails(1, 2), definition };
  }
  const methods = [name.toUpperCase()];

  const chained = isPath(first, checker) ? undefined : chainedPath(call, checker);
  if (chained) return { call, methods, paths: texts(chained), trails: trails(0), definition: [] };
  return { call, methods, paths: texts(first), trails: trails(1), definition: [] };
}

/** The path of an earlier link: Express's `.route('/x').get(…)`, or Hono's `.get('/x', …).post(…)`. */
function chainedPath(call: ts.CallExpression, checker: ts.TypeChecker): ts.Expression | undefined {
  if (!ts.isPropertyAccessExpression(call.expression)) return undefined;
  const receiver = call.expression.expression;
  const earlier = ts.isCallExpression(receiver)
    ? receiver
    : valueTrail(receiver, checker).find(ts.isCallExpression);
  const [first] = earlier?.arguments ?? [];
  if (!earlier || !first) return undefined;
  if (calledName(earlier) === 'route') return earlier.arguments.length === 1 ? first : undefined;
  if (earlier !== receiver || !METHOD.test(calledName(earlier))) return undefined;
  return isPath(first, checker) ? first : chainedPath(earlier, checker);
}

function isPath(node: ts.Node, checker: ts.TypeChecker): boolean {
  return ts.isTemplateExpression(node) || ts.isBinaryExpression(node) || textsOf(node, checker) !== undefined;
}
