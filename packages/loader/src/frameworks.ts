export const FRAMEWORKS = ['express', 'nest', 'hono'] as const;

export type Framework = (typeof FRAMEWORKS)[number];

const TITLES: Record<string, string> = { express: 'Express', nest: 'NestJS', hono: 'Hono' };

export function titleOf(framework: string): string {
  return TITLES[framework] ?? framework;
}
