import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';

const USER_CODE = `
import { Hono } from 'hono';
import type { InferRequestType, InferResponseType, hc } from 'hono/client';
import { validator } from 'hono/validator';
import { contextOf, mountMcp, scan, tool } from '@x/hono-adapter';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

const body = validator('json', (value) => ({ title: String(value.title) }));

const app = new Hono<{ Bindings: { LIMIT: number }; Variables: { user: string } }>()
  .use('/admin/*', tool({ hidden: true }))
  .put('/marked/:id', tool(), body, tool({ name: 'a.b' }), (c) => {
    contextOf(c);
    return c.json({ id: c.req.param('id'), limit: c.env.LIMIT, user: c.var.user, ...c.req.valid('json') });
  })
  .put('/plain/:id', body, (c) => c.text(''));

mountMcp(app);
void scan(app.basePath('/api'));

type Client = ReturnType<typeof hc<typeof app>>;
type Marked = Client['marked'][':id']['$put'];
type Plain = Client['plain'][':id']['$put'];

export const inputs: Same<InferRequestType<Marked>, InferRequestType<Plain>> = true;
export const output: Same<InferResponseType<Marked>, { id: string; limit: number; user: string; title: string }> = true;
`;

test.each([
  ['Hono 4', join(__dirname, '../../versions/previous-majors')],
  ['Hono 5', __dirname],
])('%s infers the same types with tool() as without', (_name, folder) => {
  const file = join(folder, 'user-code.mts');
  const options = { strict: true, skipLibCheck: true, types: ['node'], module: ts.ModuleKind.NodeNext };
  const host = ts.createCompilerHost(options);
  host.readFile = (path) => (path === file ? USER_CODE : readFileSync(path, 'utf8'));
  const program = ts.createProgram([file], options, host);
  const errors = ts.getPreEmitDiagnostics(program, program.getSourceFile(file));
  expect(ts.formatDiagnostics(errors, host)).toBe('');
});
