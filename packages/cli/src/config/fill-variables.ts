import { UsageError } from '../cli-error';

const REFERENCE = /\$(\$?)\{([A-Za-z_]\w*)(?::-([^}]*))?\}/g;

export function hasVariables(text: string): boolean {
  return text.search(REFERENCE) >= 0;
}

/** Replaces `${NAME}` and `${NAME:-fallback}`, which keep secrets out of a file. `$${NAME}` stays `${NAME}`. */
export function fillVariables(text: string, env: NodeJS.ProcessEnv): string {
  return text.replace(REFERENCE, (whole, escape: string, name: string, fallback: string | undefined) => {
    if (escape) return whole.slice(1);
    const value = Object.hasOwn(env, name) && env[name] ? env[name] : fallback;
    if (value === undefined) throw new UsageError(`the variable ${name} is not set.`);
    return value;
  });
}
