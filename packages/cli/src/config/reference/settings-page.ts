import { APCORE_VARIABLES, type ApcoreVariable } from '../../settings/apcore-variables';
import { keyOf, nameOfKey } from '../../settings/config-key';
import { helpOf, plainDefaultOf } from '../../settings/help-of';
import { GROUPS_IN_USE, SETTING_ROWS } from '../../settings/settings';

const MARK = '<!-- The rest is written by `npm run settings`, from the table of settings. -->';

/** The manual's page on settings, with its tables made anew. */
export function withSettingTables(page: string): string {
  const [prose = ''] = page.split(MARK);
  const perApp = SETTING_ROWS.filter(([, setting]) => setting.perApp).map(([name]) => code(keyOf(name)));
  const variables = Object.entries(APCORE_VARIABLES).map(([name, meaning]) => [
    code(`APCORE_${name}`),
    effectOf(meaning),
  ]);
  const blocks = [
    `${prose}${MARK}`,
    '## Every setting',
    `An item of \`apps\` takes ${perApp.join(', ')}.`,
    ...GROUPS_IN_USE.flatMap((group) => [`### ${group}`, tableOfGroup(group)]),
    "## apcore's variables",
    table(['Variable', 'Effect'], variables),
  ];
  return `${blocks.join('\n\n')}\n`;
}

function tableOfGroup(group: string): string {
  const rows = SETTING_ROWS.filter(([, setting]) => setting.group === group).map(([name, setting]) => {
    const fallback = plainDefaultOf(setting);
    const help = helpOf(name).replace(/[<*_]/g, '\\$&');
    return [
      code(keyOf(name)),
      code(setting.flag),
      code(setting.variable),
      fallback === undefined ? '' : code(String(fallback)),
      [help, setting.type.repeats && !setting.type.merges && '(a list)', setting.secret && '(secret)']
        .filter(Boolean)
        .join(' '),
    ];
  });
  return table(['Key', 'Flag', 'Variable', 'Default', 'Meaning'], rows);
}

function effectOf(meaning: ApcoreVariable): string {
  if ('noEffect' in meaning) return `None. ${meaning.noEffect}`;
  if (!nameOfKey(meaning.key)) return 'None. x-scan has no such setting.';
  const fields = Object.keys(meaning.fields ?? {}).map(code);
  return `Sets ${code(meaning.key)}${fields.length ? `. It may be a JSON object of ${fields.join(', ')}` : ''}`;
}

function table(titles: readonly string[], rows: readonly string[][]): string {
  return [titles, titles.map(() => '---'), ...rows]
    .map((cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`)
    .join('\n');
}

function code(text: string): string {
  return `\`${text}\``;
}
