export const section = (title, lines) => `${[title, ...lines.toSorted()].join('\n  ')}\n`;
