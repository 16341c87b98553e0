import { roleOf } from './role-of';

// Built from text, so that the test's compiler does not rewrite them.
const compile = (source) => new Function(`return ${source}`)();
const wrapped = (source) =>
  `((fn) => (req, res, next) => Promise.resolve(fn(req, res, next)).catch(next))(${source})`;

describe('roleOf', () => {
  it.each([
    '(req, res) => res.status(404).end()',
    '(req, res, _next) => res.send("try the next page") // next()',
    '(req, res, next) => next(createError(404))',
    '(q, s, n) => n((0, http_errors_1.default)(404))',
    '(req, res, next) => { next(new ApiError(`No ${req.url}`)); }',
    'function (req, res, next) { var err = new Error("Not Found"); err.status = 404; next(err); }',
    'async (req, res, next) => { try { res.json(await find()); } catch (e) { next(e); } }',
    '(req, res, next) => res.sendFile(index, (err) => { if (err) next(err); })',
    '({ async notFound(req, res) { throw new Missing(); } }).notFound',
    wrapped('(req, res) => res.sendStatus(404)'),
  ])('knows that nothing gets past %s', (source) => expect(roleOf(compile(source))).toBe('answers'));

  it.each([
    '(req, res, next) => (req.user ? next() : res.sendStatus(404))',
    '(req, res, next) => next(req.user ? undefined : createError(404))',
    '(req, res, next) => next(notFoundUnlessAdmin(req))',
    '(req, res, next) => verify(req, (err) => next(err))',
    '(req, res, next) => verify(req, next)',
    '(req, res, next) => check(req).then(next).catch(next)',
    '(req, res, next) => { let err = new Error("404"); if (req.user) err = null; next(err); }',
    '(req, res, next) => { try { verify(req, (e) => next(e)); } catch (e) { next(e); } }',
    '(req, res, next) => run({ next })',
    '(req, res, next = noop) => next()',
    '(req, res) => req.user && req.next()',
    'function (req, res) { return guard.apply(this, arguments); }',
    '(...args) => guard(...args)',
    '(function (req, res) {}).bind(null)',
    wrapped('(req, res, next) => req.user && next()'),
  ])('takes %s for a guard', (source) => expect(roleOf(compile(source))).toBe('passes'));

  it.each(['(req, res) => res.sendStatus(403)', wrapped('() => { throw new UnauthorizedError(); }')])(
    'tells the denial %s from a 404',
    (source) => expect(roleOf(compile(source))).toBe('refuses'),
  );
});
