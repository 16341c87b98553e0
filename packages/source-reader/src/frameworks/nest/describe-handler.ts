import type ts from 'typescript';
import type { Scope } from '../../evaluation/scope';
import type { ClassValue } from '../../evaluation/values';
import type { Description } from '../framework';
import type { NestApp } from './nest-app';

export interface Handler {
  controller: ClassValue;
  node: ts.MethodDeclaration;
  scope: Scope;
}

export function describeHandler({ node }: Handler, _app: NestApp): Description {
  return { facts: [], handler: node, middleware: [] };
}
