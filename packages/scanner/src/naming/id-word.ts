/** Turns any text into one word of an ID: `resetPassword` and `reset-password` give `reset_password`. */
export function idWord(text: string): string {
  const word = text
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .replace(/([a-z\d])([A-Z])/g, '$1_$2')
    .replace(/([A-Z]{2,})([A-Z][a-z]{2,})/g, '$1_$2')
    .toLowerCase()
    .replace(/(?![a-z\d])[\p{L}\p{N}]/gu, (letter) => `u${(letter.codePointAt(0) ?? 0).toString(16)}`)
    .replace(/[^a-z\d]+/g, '_')
    .replace(/^_|_$/g, '');
  return /^\d/.test(word) ? `n${word}` : word;
}

/**
 * Turns a name that a person chose into an ID, keeping its dots.
 *
 * @example
 * idOfName('Orders.refundAll'); // 'orders.refund_all'
 */
export function idOfName(name: string): string {
  return name.split(/[./]/).map(idWord).filter(Boolean).join('.');
}
