import ts from 'typescript';
import { declarationAt, nodesAt } from './declaration-at';
import type { LiveRoute } from './live-route';
import { appFilesOf } from './method-calls';
import { isFunction } from './value-trail';

/** A controller's method. It goes by name, since a decorator may have put another function in its place. */
export function controllerMethod(
  { route: { controller }, layers, classPlace }: LiveRoute,
  program: ts.Program,
): ts.FunctionLikeDeclaration | undefined {
  if (!controller) return undefined;
  const live = layers.at(-1)?.[0];
  const running = live && declarationAt(live, program);
  if (running && ts.isMethodDeclaration(running) && running.name.getText() === controller.method)
    return running;

  const isNamed = (node: ts.Node): boolean =>
    ts.isClassLike(node) && node.name?.text === controller.type.name;
  const files = appFilesOf(program).filter(
    (file) => !classPlace || file === program.getSourceFile(classPlace.file),
  );
  const [only, another] = files.flatMap(({ statements }) => statements.filter(isNamed));
  const type =
    (classPlace && nodesAt(classPlace, program).nodes.findLast(isNamed)) ?? (another ? undefined : only);
  const method = type && program.getTypeChecker().getTypeAtLocation(type).getProperty(controller.method);
  return method?.declarations?.find(isFunction);
}
