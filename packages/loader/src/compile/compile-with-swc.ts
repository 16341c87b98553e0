import { stripVTControlCharacters } from 'node:util';
import { transformSync, type Options, type ReactConfig } from '@swc/core';
import type { Compiled, CompileRequest } from './compiler';
import { isTypeScript } from './source-kind';
import { SourceSyntaxError } from './source-syntax-error';
import type { CompilerOptions } from './tsconfig-of';

/** Compiles one file without looking at any other. */
export function compileWithSwc(request: CompileRequest): Compiled {
  try {
    const { code, map = '{}' } = transformSync(request.source, swcOptions(request));
    return { code, map };
  } catch (error) {
    throw toSyntaxError(error, request.file);
  }
}

function swcOptions({ file, format, options }: CompileRequest): Options {
  const legacyDecorator = options.experimentalDecorators ?? false;
  return {
    filename: file,
    swcrc: false,
    sourceMaps: true,
    inputSourceMap: false,
    inlineSourcesContent: false,
    module: format === 'module' ? { type: 'es6' } : { type: 'commonjs', exportInteropAnnotation: true },
    jsc: {
      target: 'es2022',
      parser: isTypeScript(file)
        ? { syntax: 'typescript', tsx: file.endsWith('x'), decorators: true }
        : { syntax: 'ecmascript', jsx: true, decorators: true },
      experimental: { keepImportAssertions: format === 'module' },
      transform: {
        legacyDecorator,
        ...(!legacyDecorator && { decoratorVersion: '2022-03' }),
        decoratorMetadata: legacyDecorator && options.emitDecoratorMetadata,
        useDefineForClassFields: definesClassFields(options),
        verbatimModuleSyntax: options.verbatimModuleSyntax,
        react: jsxOptions(options),
      },
    },
  };
}

function definesClassFields({ useDefineForClassFields, target = 'esnext' }: CompilerOptions): boolean {
  return useDefineForClassFields ?? /^es(next|202[2-9]|20[3-9]\d)$/i.test(target);
}

function jsxOptions({ jsx, jsxImportSource, jsxFactory, jsxFragmentFactory }: CompilerOptions): ReactConfig {
  return jsx === 'react' || (jsxFactory && !jsxImportSource)
    ? { runtime: 'classic', pragma: jsxFactory, pragmaFrag: jsxFragmentFactory, throwIfNamespace: false }
    : { runtime: 'automatic', importSource: jsxImportSource, throwIfNamespace: false };
}

/** swc reports in one drawing: the complaint, the position, then the code. */
function toSyntaxError(error: unknown, file: string): SourceSyntaxError {
  const report = stripVTControlCharacters(error instanceof Error ? error.message : String(error));
  const complaint = /^\s*[x×] (.+)/m.exec(report)?.[1] ?? report.trim();
  const markedLine = /^\s*(\d+) [|│].*\n\s*[:·] +[\^─]/m.exec(report)?.[1];
  const line = markedLine ?? /:(\d+):\d+\]/.exec(report)?.[1];
  return new SourceSyntaxError(complaint, line === undefined ? file : `${file}:${line}`);
}
